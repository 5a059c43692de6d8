"""What to do with a power transformer: alternatives compared by cost and failure probability."""
