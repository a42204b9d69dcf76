"""The panel that answers a question about the reader's own file."""
