"""Which combinations of the factors to run, and what those can tell apart."""
