"""The study's figures as requests, and how far its rounding puts it from the exact ones."""

from collections import defaultdict

import numpy as np

from tests.support.http import run_analysis

RATE, HORIZON = 0.045, 20
KINDS = {
    "inspection": "inspection",
    "helicopter_patrol": "inspection",
    "conductor_test": "inspection",
    "single_replacements": "single_replacements",
    "major_maintenance": "renovation",
    "reinvestment": "renovation",
    "cable": "cabling",
    "demolition": "demolition",
}


def of_method(cases, method):
    return {name: case for name, case in cases.items() if case["method"] == method}


def target(case):
    """The printed figure, unless it is a misprint."""
    return case["published" if case["status"] == "reproduces" else "recomputed"]


def analyse(api, alternatives, horizon=HORIZON, **more):
    """By name, on a line that costs nothing but what the alternatives say."""
    prices = ("energy_price_per_kwh", "repair_cost_per_hour", "material_cost_per_failure")
    prices += ("inspection_cost_per_km", "survey_cost_per_km")
    running = ("energy_loss_kwh", "interruption_cost_per_hour", "upstream_cost_per_hour")
    running += ("switching_minutes", "inspection_interval_years", "survey_interval_years")
    body = {
        "line": {"length_km": 1, "components": []},
        "economics": {"horizon_years": horizon, "discount_rate": RATE} | dict.fromkeys(prices, 0),
        "operation": dict.fromkeys(running, 0),
        "alternatives": [{"name": name} | each for name, each in alternatives.items()],
        "iterations": 10,
        "seed": 1,
    }
    result = run_analysis(api, "cost-benefit", body | more)
    return {each["name"]: each for each in result["alternatives"]}


def dated(listed):
    """Evenly spaced rounds become one recurring action. A life of one year is an expense."""
    rounds = defaultdict(list)
    for each in listed:
        rounds[each["kind"], each["cost_kkr"], each["life_years"]].append(each["year"])
    actions = []
    for (kind, cost, life), years in rounds.items():
        action = {"kind": KINDS[kind], "cost": cost}
        action["economic_life_years"] = life if life > 1 else None
        if len(steps := set(np.diff(years).tolist())) == 1:
            every = {"year": years[0], "every_years": steps.pop(), "until_year": years[-1]}
            actions.append(action | every)
        else:
            actions += [action | {"year": year} for year in years]
    return actions


def annuity(years):
    return (1 - (1 + RATE) ** -years) / RATE


def departure(listed):
    """What the study adds to the exact present value, and the most its rounding can move it.

    It charges an investment in the last year for one year's use, where the exact charge is none.
    It rounds discount and recovery factors to three decimals, and annuity factors to two.
    """
    added = rounding = 0.0
    for each in listed:
        cost, year, life = each["cost_kkr"], each["year"], each["life_years"]
        used, discount = max(1, HORIZON - year), (1 + RATE) ** -year
        if used >= life:
            rounding += cost * 0.0005
            continue
        factors = np.array([discount, 1 / annuity(life), annuity(used)])
        rounding += cost * (np.add(factors, [0.0005, 0.0005, 0.005]).prod() - factors.prod())
        added += cost * factors.prod() if year == HORIZON else 0
    return added, rounding
