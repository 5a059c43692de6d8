"""Work that is intended for a given year, and not yet ordered."""
