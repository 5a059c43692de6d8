"""Who loses supply, and for how long, when a line that is part of a stored network fails."""
