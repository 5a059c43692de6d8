"""Round synthetic prices, so that sums can be checked at a glance."""


def entry(kind, price, hours, life, **more):
    figures = {"price_per_unit": price, "crew_hours_per_unit": hours, "economic_life_years": life}
    return {"kind": kind} | figures | more


COSTS = {
    "price_year": 2021,
    "components": [
        entry("pole", 30_000, 20, 40),
        entry("pole", 50_000, 30, 50, material="steel"),
        entry("foundation", 20_000, 10, 20),
        entry("conductor", 10_000, 5, 40),
        entry("conductor", 200_000, 100, 40, unit="km"),
        entry("cable", 1_000, 0.5, 40, unit="m"),
    ],
    "successors": [
        {"kind": "conductor", "new_material": "bll"},
        {"kind": "conductor", "material": "feal", "new_material": "feal"},
    ],
    "mobilisation": {"price": 10_000, "crew_hours": 10},
    "new_line": {"price_per_km": 900_000, "crew_hours_per_km": 400, "economic_life_years": 45},
    "demolition": {"price_per_km": 100_000, "crew_hours_per_km": 100},
}
