"""The two case studies of Furnes (2016) as requests, in whole kroner."""

from tests.support.http import run_analysis

NAME = "transformer-comparison"
AGEING, LOCAL, CORE = "insulation_ageing", "local_breakdown", "core_currents"
SEVERITIES = ["Moderate damage", "Winding or core lost", "Unit lost", "Collateral damage"]
HYDRO = {
    "reservoirs": [
        {"value_per_year": value * 1000, "storage_months": months}
        for value, months in zip([18146, 440, 10042, 14791], [0, 0, 2, 2], strict=True)
    ]
}


def compare(api, body, **changes):
    return run_analysis(api, NAME, {"iterations": 0, "reruns": False, **body, **changes})


def warned(result, code):
    return [each["values"] for each in result["warnings"] if each["code"] == code]


def totals(result):
    return [each["expected"]["total"] for each in result["alternatives"]]


def expert(mean, p10):
    return {"mean_years": mean, "p10_years": p10}


def measure(name, offset, cost, life, **effect):
    return {
        "name": name,
        "offset_years": offset,
        "cost": cost,
        "economic_life_years": life,
    } | effect


def plans(*measures):
    return [{"name": f"A{n}", "measures": each} for n, each in enumerate(measures, 1)]


def scenarios(probabilities, repair, **columns):
    rows = zip(SEVERITIES, probabilities, repair, strict=False)
    return [
        {"name": name, "probability": p, "repair_cost": cost}
        | {column: values[n] for column, values in columns.items()}
        for n, (name, p, cost) in enumerate(rows)
    ]


def regeneration(offset, grade="2+"):
    return measure("Regeneration", offset, 150e3, 15, state_after={AGEING: {"grade": grade}})


def case_1(grade="2+"):
    def replacement(offset):
        return measure("Replacement", offset, 3e6, 50, replaces_unit=True)

    durations = [(1, 0.3, 341e3), (60, 0.5, 1587e3), (240, 0.2, 3572e3)]
    return {
        "first_year": 2017,
        "states": {AGEING: {"grade": "3"}},
        "consequences": {
            "scenarios": scenarios([0.2, 0.55, 0.2, 0.05], [600e3, 850e3, 3e6, 4e6]),
            "interruption": {
                "durations": [
                    {"duration_minutes": minutes, "probability": p, "cost": cost}
                    for minutes, p, cost in durations
                ]
            },
        },
        "alternatives": plans(
            *([regeneration(year, grade), regeneration(year + 15, grade)] for year in (0, 3, 6)),
            [regeneration(3, grade), replacement(18)],
            [replacement(3)],
        ),
    }


def monitor(offset=0, **change):
    effect = {"probabilities": [0.7, 0.2, 0.08, 0.02]} | change
    return measure("Gas monitor", offset, 85e3, 10, consequences_after=effect)


def case_2(**monitor_change):
    def plan(first, second):
        new = {"replaces_unit": True, "state_after": {CORE: expert(60, 40)}}
        return [
            measure("Rehabilitation", first, 1e6, 10, state_after={CORE: expert(20, 10)}),
            measure("Replacement", second, 7e6, 50, **new),
        ]

    return {
        "first_year": 2017,
        "states": {CORE: expert(8, 3.5)},
        "consequences": {
            "scenarios": scenarios(
                [0, 0.4, 0.4, 0.2],
                [2e6, 3.5e6, 7e6, 8e6],
                outage_cost=[6.7e6, 28.4e6, 39.3e6, 39.3e6],
            )
        },
        "alternatives": plans(
            plan(0, 10),
            plan(3, 13),
            plan(3, 16),
            [monitor(**monitor_change), *plan(0, 10)],
            [monitor(**monitor_change), *plan(3, 13)],
        ),
    }
