"""Survival curves calibrated by simulated retirement, beside what the records alone say."""
