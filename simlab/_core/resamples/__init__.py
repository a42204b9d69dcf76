"""What the tests and the bootstrap share: drawing resamples, and reading off their statistics."""
