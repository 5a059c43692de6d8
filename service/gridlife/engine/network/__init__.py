"""Reliability of radial and meshed networks, from the graph to the indices.

    outcomes = switching.search(topology, sites)       # slow; knows no rates or times
    cuts = interruptions.interruptions(outcomes, modes, operation)
    result = indices.indices(cuts, customers, average_mw)
    years = years.simulate(cuts, customers, average_mw, years=10_000, seed=1)
"""

# engine/network interface (model.py, interruptions.py, indices.py are final; the rest lands in ~4 minutes):
# switching.search(topology, sites) -> Outcomes: .supplied (bool per load), .site_zone (per site), .zones
#   .zones: .count, .of_vertex, .of_load, .live (bool per zone), .feeder (label per zone, -1 for source zones and islands; cut at the first breaker below a source),
#           .loops() -> list[Loop(edge: index of a topology edge that closes it, zones, has_breaker)]   (has_breaker False = false loop)
#   .capacity_checked (bool: say that voltage was not checked)
# years.simulate(cuts, customers, average_mw, *, years, seed, extra={"cost": amount_per_row}) -> dict[str, Spread]
#   keys saifi, saidi_hours, maifi (absent without customers), ens_mwh, and those of extra; Spread: .values (per year), .mean, .standard_error, .percentile(p)
