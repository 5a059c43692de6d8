"""Kinds of component, materials, checkpoints and grade scales: data that a company extends."""
