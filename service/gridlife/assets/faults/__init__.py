"""The fault log, its statistics, and the exposure that fault counts are divided by."""
