"""The first thing that a kernel runs, in the tests and the book's build. It changes no output."""

import gc

# By default, a chapter spends a tenth of its time in looking for garbage.
gc.set_threshold(100_000)
