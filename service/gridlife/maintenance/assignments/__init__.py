"""Who is to walk which lines, how far they have come, and which lines are due."""
