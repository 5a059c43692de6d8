"""What a failure does to people and the environment, and what removing that risk is worth."""
