"""The figures that every economic request shares."""

MOST_YEARS_AHEAD = 10
"""From the day of an analysis to the first year that it plans."""
