"""Every line of the grid by its risk, and what each standard alternative gains in each year."""
