"""The `condition` method: the line is judged by its grades, and upkeep goes on."""
