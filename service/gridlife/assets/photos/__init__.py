"""Photos of what an inspector saw, uploaded apart from the observations."""
