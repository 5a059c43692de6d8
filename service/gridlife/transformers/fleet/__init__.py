"""The fleet of power transformers, ranked by risk, with the measures that fit each unit."""
