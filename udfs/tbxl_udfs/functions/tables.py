"""One value from a table."""
