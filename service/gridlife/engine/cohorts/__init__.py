"""Cohort survival: how a stock of assets falls due and is renewed, in steps of a year."""
