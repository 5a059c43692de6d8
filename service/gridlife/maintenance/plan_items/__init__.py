"""Work that is intended for a given year, followed until it is done."""
