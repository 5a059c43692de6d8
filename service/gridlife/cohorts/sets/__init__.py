"""Cohorts: groups of components that age alike, stored as ordered rules over the register."""
