"""From a grade on the tablet to the year in which the line is worked on."""

from dataclasses import dataclass

import pytest

from tests.support.grid import make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, run_analysis, unique
from tests.support.reports import Reported

AS_OF = "2024-12-31"
YEARS = (2025, 2026)
POLES = 4
LENGTH_KM = 0.4
BUDGET = 170_000


@dataclass
class Outlook:
    """What each link of the chain says, by the line's name."""

    failures: dict
    saidi: dict
    rank: dict
    year: dict


def by_name(rows, name, field):
    return {row[name]: row[field] for row in rows}


def feeders(api, lines):
    """One feeder for each line, all alike."""
    branches = [
        {"id": name, "feeder": name, "from_node": "S", "to_node": name, "from_device": "breaker"}
        | {"length_km": line["length_km"], "line_id": line["id"]}
        for name, line in lines.items()
    ]
    load = {"customers": 200, "average_mw": 1, "reference_mw": 1.5, "group": "household"}
    loads = [{"node": name} | load for name in lines]
    network = {"sources": ["S"], "branches": branches, "loads": loads}
    return ok(api.post("/v1/networks", json={"name": unique("chain"), "network": network}), 201)


def outlook(api, district, network):
    reliability = run_analysis(
        api, "network-reliability", {"network_id": network["id"], "register_wear": {"as_of": AS_OF}}
    )
    screening = Reported(
        api,
        "grid-screening",
        {
            "district": district,
            "as_of": AS_OF,
            "plan_years": len(YEARS),
            "networks": {"network_ids": [network["id"]], "tariff": {"name": "no-2017"}},
            "economics": {
                "discount_rate": 0.04,
                "repair_cost_per_hour": 5_000,
                "material_cost_per_failure": 40_000,
            },
        },
    )
    lines = screening.result["lines"]
    assert {line["consequence_source"] for line in lines} == {"network"}
    # A year has money for one job, but not for two.
    costs = [line["alternatives"][0]["cost"] for line in lines]
    assert max(costs) <= BUDGET < 2 * min(costs)
    limits = [{"year": year, "budget": BUDGET} for year in YEARS]
    plan = run_analysis(
        api, "portfolio", {"screening_job_id": screening.id, "limits": limits, "budget_factors": []}
    )
    [waiting] = plan["deferred"]
    assert [(x["resource"], x["year"]) for x in waiting["blocked_by"]] == [("budget", YEARS[0])]
    return Outlook(
        failures={line["name"]: line["failures"][0] for line in lines},
        saidi=by_name(reliability["experienced"]["feeders"], "id", "saidi_hours"),
        rank=by_name(lines, "name", "rank"),
        year=by_name(plan["selected"], "label", "year"),
    )


def test_a_worse_grade_raises_failures_saidi_and_rank_and_moves_the_work_forward(api, client_for):
    tablet, district = client_for("inspector"), unique("district")
    lines, pylons = {}, {}
    for name in ("Ridge", "Valley"):
        lines[name] = make_line(api, name=name, district=district, length_km=LENGTH_KM)
        pylons[name] = [make_pylon(api, lines[name]) for _ in range(POLES)]
        for pylon in pylons[name]:
            make_component(api, pylon)
    network = feeders(api, lines)

    def inspect(visited, grades, day):
        seen = [
            observation(pylon, grade, f"{day}T10:00:00+02:00")
            for pylon, grade in zip(visited, grades, strict=True)
        ]
        assert upload(tablet, *seen) == ["created"] * len(seen)

    inspect(pylons["Ridge"], [4, 4, 3, 3], "2024-06-01")
    inspect(pylons["Valley"], [4, 4, 4, 3], "2024-06-01")
    before = outlook(api, district, network)
    inspect(pylons["Ridge"][2:], [4, 4], "2024-09-01")
    after = outlook(api, district, network)

    assert after.failures["Ridge"] > before.failures["Ridge"]
    assert after.saidi["Ridge"] > before.saidi["Ridge"]
    assert after.failures["Valley"] == pytest.approx(before.failures["Valley"])
    assert after.saidi["Valley"] == pytest.approx(before.saidi["Valley"])
    assert (before.rank, after.rank) == ({"Valley": 1, "Ridge": 2}, {"Ridge": 1, "Valley": 2})
    assert before.year == {"Valley": 2025, "Ridge": 2026}
    assert after.year == {"Ridge": 2025, "Valley": 2026}
