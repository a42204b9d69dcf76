"""Which inputs matter, and what their uncertainty does: screening, sampling and risk."""
