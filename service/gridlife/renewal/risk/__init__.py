"""Risk analyses of a line: FMECA, HAZOP, risk matrices, and whether a risk is acceptable."""
