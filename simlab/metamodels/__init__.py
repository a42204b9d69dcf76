"""Polynomials fitted to the runs of a design: effects, predictions and shape."""
