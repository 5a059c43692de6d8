"""Signed decisions: what was chosen, all that it rested on, and what followed."""
