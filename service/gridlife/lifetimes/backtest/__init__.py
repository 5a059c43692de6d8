"""Lifetime models tried against the fault log, and the outage shares that follow."""
