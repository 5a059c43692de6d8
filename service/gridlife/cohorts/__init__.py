"""Whole populations: the renewal wave, survival curves, retirements and the service level.

It uses `lifetimes`, `assets` and the layers below, but not `planning`.
"""
