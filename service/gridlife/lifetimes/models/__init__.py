"""Lifetime models and grade bands, as requests and parameter sets give them."""
