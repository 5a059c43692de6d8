"""Failure rates with intervals, and the spare stock that they call for."""
