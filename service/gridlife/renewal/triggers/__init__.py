"""The lines that should be assessed for renewal, and why."""
