"""The labs' keys: values in TOML, and checks of the reader's code in Python."""
