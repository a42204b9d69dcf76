"""A whole study at once: every output of every system, as a table or as a page."""
