"""Grades of power transformers from their oil and gas samples, and experts' overrides."""
