"""How long components last: lifetime models, and fitting and testing them.

It uses `maintenance`, `assets` and the layers below.
"""
