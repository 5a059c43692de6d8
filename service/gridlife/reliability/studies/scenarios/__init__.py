"""What measures in a network do to its indices, and whether they pay."""
