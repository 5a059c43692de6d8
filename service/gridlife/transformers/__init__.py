"""Whether to leave, treat or replace a power transformer, from its oil samples.

It uses `reliability` and the layers below, but not `renewal`.
"""
