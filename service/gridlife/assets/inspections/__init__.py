"""Observations from the field, and the condition that follows from them."""
