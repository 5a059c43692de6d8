"""Failure and renewal rates per cohort and network, against a target."""
