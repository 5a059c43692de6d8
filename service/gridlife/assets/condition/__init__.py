"""The condition of lines and stretches, how it changes, and which lines are worst."""
