"""The bootstrap: what it draws from independent data or a series, and the interval it makes."""
