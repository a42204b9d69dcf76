"""Tests that rearrange the data: of two samples, and of a random number generator."""
