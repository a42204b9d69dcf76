"""One long run: where its warm-up ends, and an interval for its long-run mean."""
