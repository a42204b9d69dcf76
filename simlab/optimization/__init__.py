"""Searching for the factor values that give the best expected response."""
