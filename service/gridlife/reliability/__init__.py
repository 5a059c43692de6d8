"""What a fault does to customers: networks, fault rates, tariffs and the cost of outages.

It uses `lifetimes`, `assets` and the layers below.
"""
