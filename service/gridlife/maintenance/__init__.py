"""Day-to-day upkeep: inspection rounds, deviations, work orders and plan items.

It uses `assets` and the layers below.
"""
