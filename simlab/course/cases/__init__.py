"""Projects with a hidden truth: a client's letter and logs, and a verdict on the advice."""
