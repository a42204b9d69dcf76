"""The answer keys. Each chapter has a file whose ``KEYS`` maps exercise numbers to a `Key`."""
