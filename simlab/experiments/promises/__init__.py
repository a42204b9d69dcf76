"""Testing a method's promise, by repeating a whole experiment whose truth is known."""
