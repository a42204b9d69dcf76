"""Several systems: comparing them, and running them until the best can be selected."""
