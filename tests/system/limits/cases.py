"""For each analysis and calculation, requests that ask too much.

A case is what to change in the route's example, and the words by which the refusal names the limit.
Where two bounds multiply, each alone is kept, so that it is the product that is refused.
"""

from gridlife.server.examples import skrastadvarden

LINES, TRANSFORMERS = 3001, 1251
"""How many the stack has stored."""

FIXED_WORK = {
    "calculations/gas-diagnosis",
    "calculations/oil-quality",
    "calculations/rcm-class",
    "calculations/replacement-age",
    "calculations/transformer-life-curve",
}
"""These take no long list and no horizon."""

LONG_HORIZON = {"horizon_years": 201}, "200"


def over(most, item):
    """A list that is one item too long."""
    return [item] * (most + 1)


def network(count):
    branch = {"from_node": "s", "length_km": 1, "kind": "cable", "from_device": "breaker"}
    return {
        "sources": ["s"],
        "branches": [branch | {"id": f"b{n}", "to_node": f"n{n}"} for n in range(count)],
        "loads": [{"node": "n0", "customers": 1, "average_mw": 1}],
    }


def one_feeder(count):
    """Each branch has a load and a disconnector, so a fault on any cuts off all."""
    spurs = [each | {"from_device": "manual"} for each in network(count)["branches"]]
    trunk = spurs[0] | {"id": "trunk", "from_node": "a", "to_node": "s", "from_device": "breaker"}
    return {
        "sources": ["a"],
        "branches": [trunk, *spurs],
        "loads": [{"node": f"n{n}", "customers": 1, "average_mw": 0.01} for n in range(count)],
    }


def tree(width, depth):
    below = {"branches": tree(width, depth - 1)} if depth > 1 else {}
    return [{"name": f"b{n}", "probability": 1 / width} | below for n in range(width)]


def cost_benefit(count=1, horizon_years=30, **changes):
    body = skrastadvarden.request() | {"method": "standard"} | changes
    body["economics"]["horizon_years"] = horizon_years
    for component in body["line"]["components"]:
        component["count"] = count
    return body


def fleet(lifetimes):
    costs = {"preventive_cost": 1, "failure_cost": 9, "age_years": 9}
    weibull = {"family": "weibull", "shape": 3}
    return [costs | {"lifetime": weibull | {"scale_years": 50 + n / 99}} for n in range(lifetimes)]


_STOCK = {"installed_year": 1960, "quantity": 1}
_REGENERATION = {
    "cost": 1,
    "economic_life_years": 10,
    "state_after": {"insulation_ageing": {"grade": "2+"}},
}
_MEASURES = [_REGENERATION | {"name": f"m{n}", "offset_years": 6 * n} for n in range(30)]
_BUSY_PLANS = [{"name": f"a{n}", "measures": _MEASURES} for n in range(20)]
_CABLING = {"edit": {"type": "cable", "branches": ["spur"]}, "investment": 1}
_ECONOMICS = {"discount_rate": 0.04, "material_cost_per_failure": 1, "repair_cost_per_hour": 1}
_PAIR = {"from_grade": 1, "to_grade": 2, "interval_years": 5}
_DAYS = {"from_date": "2001-01-01", "to_date": "2014-12-31"}

TOO_LARGE = {
    "analyses/cohort-calibration": [
        ({"in_service": over(20_000, _STOCK), "replications": 1000}, "at most 999 replications"),
    ],
    "analyses/cohort-forecast": [
        LONG_HORIZON,
        ({"cohorts": [{"name": name, "stock": over(50_000, _STOCK)} for name in "ab"]}, "100,000"),
    ],
    "analyses/cost-benefit": [
        (cost_benefit(horizon_years=201), "200"),
        (cost_benefit(count=1000, iterations=2_000_000), "10,000,000,000"),
        (cost_benefit(count=1_000_000, horizon_years=200), "5,000,000"),
    ],
    "analyses/fault-rate-estimate": [
        ({"exposure": over(20_000, {"component": "cable", "length_km": 1})}, "20000"),
        ({"records": over(200_000, {"occurred_at": "2024-01-22T03:15:00Z"})}, "200000"),
    ],
    "analyses/grid-calibration": [({"group_by": list("abcd")}, "most 3")],
    "analyses/grid-screening": [
        ({"district": None, "economics": _ECONOMICS | {"horizon_years": 200}}, "3,000 lines"),
    ],
    "analyses/lifetime-backtest": [({"components": over(200_000, {"kind": "pole"})}, "200000")],
    "analyses/lifetime-fit": [
        ({"records": {"age_years": over(2_000_000, 9), "failed": [True]}}, "2000000"),
    ],
    "analyses/network-reliability": [
        ({"network": network(2001), "monte_carlo": {"years": 1_000_000}}, "at most 999500 years"),
    ],
    "analyses/portfolio": [
        ({"time_limit_seconds": 601}, "600"),
        ({"limits": [{"year": year, "budget": 1} for year in range(2027, 2078)]}, "50 years"),
    ],
    "analyses/reliability-calibration": [({"max_rounds": 51}, "50")],
    "analyses/reliability-scenarios": [
        LONG_HORIZON,
        ({"scenarios": [{"name": n, "measures": [_CABLING] * 50} for n in "abcde"]}, "allows 200"),
    ],
    "analyses/reliability-sensitivity": [
        ({"changes": [n / 10 for n in range(1, 10)]}, "most 8"),
        ({"network": network(62_501), "changes": [n / 10 for n in range(1, 9)]}, "allows 7"),
    ],
    "analyses/replacement-age": [
        ({"costs": None, "assets": fleet(count)}, "1,000") for count in (1001, 20_000)
    ],
    "analyses/retirement-statistics": [
        ({"populations": [{"assets": {"installed_year": over(1_000_000, 1960)}}]}, "1000000"),
    ],
    "analyses/service-level": [({"cohorts": over(200, {})}, "200")],
    "analyses/sojourn-times": [({"pairs": over(200_000, _PAIR)}, "200000")],
    "analyses/transformer-comparison": [
        LONG_HORIZON,
        ({"alternatives": _BUSY_PLANS, "horizon_years": 200, "iterations": 200_000}, "at most"),
    ],
    "analyses/transformer-ranking": [
        LONG_HORIZON,
        ({"district": None, "plan_years": 40, "horizon_years": 200}, "10,000,000"),
    ],
    "analyses/transformer-report": [LONG_HORIZON],
    "calculations/alarp": [({"risk": {"horizon_years": 201}}, "200")],
    "calculations/event-tree": [
        ({"branches": tree(10, 3)}, "500"),
        ({"branches": tree(1, 11)}, "10 levels"),
    ],
    "calculations/expert-lifetime": [({"estimates": over(200, {})}, "200")],
    "calculations/failure-rate": [({"log": _DAYS | {"line_ids": over(10_000, "")}}, "10000")],
    "calculations/interruption-cost": [({"duration_classes": over(1000, {})}, "1000")],
    "calculations/oreda-failure-rate": [({"samples": over(10_000, {})}, "10000")],
    "calculations/paper-ageing": [
        ({"history": over(100_000, {"hot_spot_c": 70, "hours": 1})}, "100000")
    ],
    "calculations/rcm-task": [({"tasks": over(6, {})}, "most 6")],
    "calculations/residual-life": [LONG_HORIZON, ({"compare_with": over(10, {})}, "most 10")],
    "calculations/spare-stock": [({"failures_per_window": over(200_000, 1)}, "200000")],
    "calculations/transformer-life": [LONG_HORIZON],
}
