"""The one way in for tables and pairs: what the labels say, and which columns are not data."""
