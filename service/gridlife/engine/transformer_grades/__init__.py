"""Grading a transformer's oil and gases, where a reading may be known only within bounds."""
