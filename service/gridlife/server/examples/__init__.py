"""Worked examples, for the demo, the tests and a first try of the API."""
