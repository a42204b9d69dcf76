"""Checking a reader's answers, and the keys that they are checked against."""
