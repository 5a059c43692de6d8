"""What a small company is advised once it has published a back-test."""

import pytest

from tests.lifetimes.backtest.test_backtest import NAME, finished, publish
from tests.support import small_grid
from tests.support.grid import make_component, make_line, make_pylon
from tests.support.http import ok, run_analysis

SCREENING = {
    "as_of": "2025-12-31",
    "rank_by": "risk_per_km",
    # With a cost for each failure, the method is `standard`.
    "economics": {
        "discount_rate": 0.045,
        "repair_cost_per_hour": 2500,
        "material_cost_per_failure": 8000,
    },
    "consequences": {"interruption_cost_per_hour": 200_000},
}
OLD = {"pole": "creosote", "crossarm": "wood", "insulator": "porcelain", "conductor": "feal"}
NEW = {"pole": "creosote", "crossarm": "aluminium", "insulator": "composite", "conductor": "blx"}


def built(api, name, year, materials):
    line = make_line(api, external_id=name, length_km=0.1, installed_year=year)
    pylon = make_pylon(api, line)
    for kind, material in materials.items():
        make_component(api, pylon, kind=kind, material=material, installed_year=year)


def test_the_shares_meet_the_log_and_the_old_lines_come_first(new_stack):
    api = new_stack().client()
    small_grid.load(api)
    job = finished(api, small_grid.LOG_PERIOD)
    accepted = "outage_share_upper_bound", "faults_of_unknown_cause"
    published = ok(publish(api, job, "default", *accepted), 201)
    assert len(published["models"]) == 13
    assert all(0 < model["outage_share"] < 0.02 for model in published["models"])
    kinds = run_analysis(api, NAME, small_grid.LOG_PERIOD)["kinds"]
    assert sum(kind["logged_faults"] for kind in kinds) == 3
    assert sum(kind["predicted_faults"] for kind in kinds) == pytest.approx(3)

    built(api, "new", 2025, NEW)
    built(api, "old", 1960, OLD)
    result = run_analysis(api, "grid-screening", SCREENING)
    assert "outage_share_uncalibrated" not in {warning["code"] for warning in result["warnings"]}
    lines = {line["external_id"]: line for line in result["lines"]}
    new, old = lines.pop("new"), lines.pop("old")
    assert all(a < b for a, b in zip(new["outages"], old["outages"], strict=True))

    def outages_per_km(line):
        return sum(line["outages"]) / line["length_km"]

    def return_on_renewal(line):
        renew = line["alternatives"][-1]
        return renew["best_benefit"] / renew["cost"]

    young = [line for line in lines.values() if line["age_years"] < 25]
    aged = [line for line in lines.values() if line["age_years"] > 60]
    assert (len(young), len(aged)) == (4, 5)
    assert max(map(outages_per_km, young)) < min(map(outages_per_km, aged))
    assert max(map(return_on_renewal, young)) < min(map(return_on_renewal, aged))
    assert min(line["rank"] for line in young) > max(line["rank"] for line in aged)
    assert not any(line["best_alternative"] for line in [new, *young])
