"""Reliability of radial and meshed networks, from the graph to the indices.

outcomes = switching.search(topology, sites)       # slow; knows no rates or times
cuts = interruptions.interruptions(outcomes, modes, operation)
result = indices.indices(cuts, customers, average_mw)
years = years.simulate(cuts, customers, average_mw, years=10_000, seed=1)
"""
