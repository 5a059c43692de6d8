"""The renewal wave: how much falls due each year, and what a smaller budget does."""
