"""One line screened is that line's proposals put through its cost-benefit analysis."""

import pytest

from gridlife.lifetimes.models.parameters import DEFAULT_MODELS
from gridlife.server.examples import skrastadvarden
from tests.renewal.screening.cases import (
    FIVE,
    FOUR,
    PER_HOUR,
    RENEW,
    assert_same,
    body,
    codes,
    cost_benefit,
    graded,
    poles,
    proposals,
    screen,
)
from tests.support.grid import condition, make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, problem, unique

HARMS = {
    "safety": {"probability": 0.001, "value": 3e7},
    "environment": {"probability": 0.02, "value": 1e5},
}


@pytest.fixture(scope="module")
def untidy(api):
    """A line with every gap that the register allows."""
    line = make_line(api, length_km=0.8)
    graded(api, line, 5, material="salt", installed_year=1975)
    graded(api, line, 4, material=None, quantity=2)
    graded(api, line, None, installed_year=None)
    graded(api, line, 5, "switch", material=None, installed_year=1990)
    graded(api, line, 3, "insulator", material="glass", quantity=9, installed_year=1982)
    old = make_pylon(api, line, installed_year=1950)
    make_component(api, old, installed_year=None)
    young = make_pylon(api, line)
    make_component(api, young, installed_year=2019)
    conductor = {"kind": "conductor", "material": "feal", "quantity": 800, "unit": "m"}
    whole = ok(api.post("/v1/components", json=conductor | {"line_id": line["id"]}), 201)
    statuses = upload(
        api,
        observation(old, 2, "2009-06-01T10:00:00Z"),
        observation(old, 4, "2011-12-31T23:30:00Z"),
        observation(old, 1, "2022-06-01T10:00:00Z"),
        observation(old, 5, checkpoint="foundation"),
        observation(old, 5, checkpoint="conductor"),
        observation(young, 5, "2012-06-01T10:00:00Z"),
        observation(None, 4, checkpoint="conductor", component_id=whole["id"]),
        observation(None, 5, pylon_external_id=unique("new"), line_external_id=line["external_id"]),
    )
    assert statuses == ["created"] * 7 + ["held"]
    return line


def compared(api, line, operation=PER_HOUR, consequences=PER_HOUR, **shared):
    (screened,) = screen(api, line, consequences=consequences, **shared)["lines"]
    offers = proposals(api, line)
    assert [
        (each["name"], each["cost"], each["crew_hours"], each["economic_life_years"])
        for each in screened["alternatives"]
    ] == [
        (each["name"], *(each["price"][k] for k in ("cost", "crew_hours", "economic_life_years")))
        for each in offers
    ]
    replaced = [each["replaced_components"] for each in screened["alternatives"]]
    assert replaced == [len(each["replaced"]) for each in offers]
    analysis = cost_benefit(api, line, [o["alternative"] for o in offers], operation, **shared)
    assert_same(screened, analysis)
    return screened, analysis


@pytest.mark.slow
def test_the_example_line_with_harms_and_random_failures(api):
    stored = skrastadvarden.store(lambda path, item: ok(api.post(path, json=item)), unique("line"))
    line = ok(api.get(f"/v1/lines/{stored}"))
    operation = PER_HOUR | HARMS | {"random_failures_per_year": 0.04 * line["length_km"]}
    consequences = PER_HOUR | HARMS | {"random_failures_per_100_km_year": 4}
    screened, analysis = compared(api, line, operation, consequences)
    baseline = analysis["alternatives"][0]["expected"]
    for harm in HARMS:
        assert screened["risk_parts"][harm] == pytest.approx(baseline[harm], abs=0.01)
    assert screened["mean_grade"] == condition(api, stored, as_of="2021-06-01")["mean_grade"]


def test_gaps_are_filled_and_told_as_in_the_analysis(api, untidy):
    screened, analysis = compared(api, untidy)
    assert [each["name"] for each in screened["alternatives"]] == [FIVE, FOUR, RENEW]
    assert screened["grade_5_count"] == 4
    told, there = codes(screened["rests_on"]), codes(analysis["warnings"])
    for code in (
        *("ungraded", "old_grades", "uncounted_grades", "graded_not_registered"),
        *("undated_pylon_age", "undated_median_age", "material_missing"),
        *("kind_without_model", "quantity_as_one"),
    ):
        assert told[code] == there[code], code


def test_an_assumed_age_and_other_lifetime_families(api, untidy):
    models = DEFAULT_MODELS.model_dump(mode="json", exclude_none=True)
    for number, model in enumerate(models["models"]):
        model["outage_share"] = 0.2 + number / 20
        if model["kind"] == "pole":
            model["lifetime"] = {"family": "gamma", "mean_years": 45 + number, "p10_years": 20}
    compared(api, untidy, assumed_age_years=47.5, lifetime_models=models)


def test_each_start_year_equals_a_dated_action(api, untidy):
    (screened,) = screen(api, untidy, consequences=PER_HOUR)["lines"]
    delays, dated = (1, 4, 9), []
    for offer in proposals(api, untidy):
        given = offer["alternative"]
        work = {name: given[name] for name in ("economic_life_years", "replace")}
        work |= {"kind": "renovation", "cost": given["investment"]}
        dated += [{"name": unique("at"), "actions": [work | {"year": year}]} for year in delays]
    analysis = cost_benefit(api, untidy, dated, PER_HOUR)
    baseline, *totals = (each["expected"]["total"] for each in analysis["alternatives"])
    found = [each["benefits"][year] for each in screened["alternatives"] for year in delays]
    assert found == pytest.approx([baseline - total for total in totals], abs=0.01)


def test_a_later_first_year_is_the_analysis_made_the_year_before(api, untidy):
    result = screen(api, untidy, consequences=PER_HOUR, as_of="2022-12-01", first_year=2026)
    offers = [each["alternative"] for each in proposals(api, untidy, "2025-12-01")]
    assert_same(result["lines"][0], cost_benefit(api, untidy, offers, PER_HOUR, as_of="2025-12-01"))
    assert "later_first_year" in codes(result["warnings"])


@pytest.mark.slow
def test_a_network_prices_each_line_as_in_its_analysis(api):
    trunk, spur, apart = (poles(api, [4, 5], length_km=km) for km in (3, 1, 1))

    def branch(name, start, end, km, line, device):
        ends = {"from_node": start, "to_node": end, "from_device": device}
        return {"id": name, "length_km": km, "line_id": line["id"]} | ends

    network = {
        "sources": ["s"],
        "branches": [
            branch("a", "s", "1", 1, trunk, "breaker"),
            branch("b", "1", "2", 2, trunk, "manual"),
            branch("c", "2", "3", 1, spur, "fuse"),
        ],
        "loads": [{"node": node, "customers": 10, "average_mw": 0.4} for node in "123"],
    }
    stored = ok(api.post("/v1/networks", json={"name": unique("net"), "network": network}), 201)
    path, tariff = "/v1/analyses/grid-screening", {"tariff": {"name": "no-2017"}}
    problem(api.post(path, json=body(trunk)), 422, "tariff_needed")
    refused = problem(api.post(path, json=body(trunk, networks=tariff)), 422)
    assert refused["errors"][0]["field"] == "networks.default_group"

    link = {"default_group": "household", "reference_load_factor": 1.5}
    rate = {"random_failures_per_100_km_year": 5}
    result = screen(api, trunk, spur, apart, networks=tariff | link, consequences=rate)
    lines = {each["line_id"]: each for each in result["lines"]}
    assert lines[apart["id"]]["consequence_source"] == "default"
    for line in (trunk, spur):
        operation = tariff | {"network": link | {"network_id": stored["id"]}}
        operation["random_failures_per_year"] = 0.05 * line["length_km"]
        offers = [each["alternative"] for each in proposals(api, line)]
        assert_same(lines[line["id"]], cost_benefit(api, line, offers, operation))
        assert lines[line["id"]]["network_id"] == stored["id"]
    (unlinked,) = screen(api, trunk, networks={"network_ids": []})["lines"]
    assert unlinked["consequence_source"] == "default"
