"""Figures with alt text, and figures with controls: live in a notebook, pre-drawn in the book."""
