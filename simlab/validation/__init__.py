"""Does the model behave as the real system does? Tests against a record, and of signs."""
