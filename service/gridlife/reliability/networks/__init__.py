"""Stored networks: what is connected to what, and who is supplied through it."""
