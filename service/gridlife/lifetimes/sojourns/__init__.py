"""How long components stay in each grade, learnt from repeated inspections."""
