"""A line's renewal assessment, from its trigger until it is ready to be signed."""
