"""Whole populations: the renewal wave, survival curves, retirements and the service level.

It uses `transformers`, `lifetimes` and the layers below, but not `planning`.
"""
