"""Telling other systems what has happened, with signed calls."""
