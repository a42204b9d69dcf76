"""Inputs estimated from data, and the uncertainty that they bring to the output."""
