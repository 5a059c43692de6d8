"""The best work to do in each year, within budgets and other limits."""
