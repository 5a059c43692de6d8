import pytest
from scipy import optimize, stats

from tests.support.http import ok, problem, unique
from tests.transformers.fleet.fleet import (
    AS_OF,
    HOT,
    PATH,
    SCENARIOS,
    Y,
    body,
    by_label,
    codes,
    estimate,
    measures,
    rank,
    set_costs,
    unit,
)


def test_risk_is_probability_times_consequence(api):
    district = unique("district")
    id = unit(api, district, "judged")
    estimate(api, id, "insulation_ageing", 12, 5)
    set_costs(api, id)
    result = rank(api, district, discount_rate=0.06, first_year=Y - 2)
    [ranked] = result["transformers"]

    shape = optimize.brentq(lambda a: stats.gamma.cdf(5, a, scale=12 / a) - 0.1, 1, 50)
    failed = stats.gamma.cdf(range(31), shape, scale=12 / shape)
    yearly = failed[1:] - failed[:-1]
    risks = [5e6 * p / 1.06**year for year, p in enumerate(yearly, 1)]
    assert ranked["failure_probability"] == pytest.approx(yearly, abs=1e-8)
    assert ranked["near_term_probability"] == pytest.approx(0.1)
    assert (ranked["repair_cost_per_failure"], ranked["outage_cost_per_failure"]) == (2e6, 3e6)
    assert ranked["risk_present_value"] == pytest.approx(sum(risks), abs=0.1)
    assert ranked["near_term_risk"] == pytest.approx(sum(risks[:5]), abs=0.1)
    assert result["totals"]["risk_cost"] == pytest.approx(5e6 * yearly, abs=0.1)
    assert ranked["rests_on"] == []
    assert "driven_by_estimate" in codes(ranked["reasons"])


def test_what_cannot_be_priced_ranks_first_and_gaps_are_told(api):
    district = unique("district")
    unit(api, district, "sound", oil=1)
    unit(api, district, "worn", oil=4)
    unit(api, district, "large and worn", oil=4, rating_mva=200)
    unit(api, district, "by age", oil=None, year=Y - 25, role=None, rating_mva=None)
    unit(api, district, "unknown", oil=None, year=None)
    gassing = unit(api, district, "gassing", oil=1, ppm=HOT, rating_mva=1)
    result = rank(api, district)
    units = by_label(result)
    assert list(units) == ["gassing", "unknown", "large and worn", "worn", "by age", "sound"]
    assert [each["rank"] for each in units.values()] == [1, 2, 3, 4, 5, 6]
    assert [each["rank_by_figures"] for each in units.values()] == [5, 6, 1, 2, 3, 4]
    assert [each["assess_first"] for each in units.values()] == [True] * 2 + [False] * 4
    assert [n for n in units if units[n]["needs_assessment"]] == ["gassing", "unknown", "by age"]
    assert codes(units["gassing"]["reasons"])["assess_first"]["grade"] == "4"
    assert "estimate_needed" in codes(units["gassing"]["rests_on"])
    assert "risk_unknown" in codes(units["unknown"]["reasons"])
    assert "costly_failure" in codes(units["large and worn"]["reasons"])
    assert "driven_by_age" in codes(units["by age"]["reasons"])
    gaps = {"not_sampled", "default_consequences", "role_unknown", "rating_unknown"}
    assert codes(units["by age"]["rests_on"]).keys() == gaps
    warned = codes(result["warnings"])
    assert warned["transformers_need_assessment"] == {"count": 2, "names": "gassing, unknown"}
    assert "example_transformer_costs" in warned
    kinds = {each["kind"] for each in result["parameters"]}
    assert len(kinds) == 4
    assert {"transformer-fleet", "transformer-life"} < kinds

    estimate(api, gassing, "local_breakdown", 40, 20)
    assert by_label(rank(api, district))["gassing"]["needs_assessment"], "the core is unjudged"
    estimate(api, gassing, "core_currents", 40, 20)
    judged = by_label(rank(api, district))
    assert not judged["gassing"]["needs_assessment"]
    assert judged["gassing"]["rank"] > judged["worn"]["rank"]


def test_a_unit_needs_assessment_exactly_when_its_own_outlook_does(api):
    district = unique("district")
    unit(api, district, "large and worn", oil=4, rating_mva=200)
    unit(api, district, "new and unsampled", oil=None, year=Y - 3)
    unit(api, district, "outlived", oil=4, year=1950, on="1960-01-01")
    spent = unit(api, district, "spent", oil=5)
    units = by_label(rank(api, district))
    assert list(units) == ["spent", "outlived", "large and worn", "new and unsampled"]
    assert [each["assess_first"] for each in units.values()] == [True, True, False, False]
    assert "oil_beyond_curve" in codes(units["spent"]["reasons"])
    assert "life_beyond_curve" in codes(units["outlived"]["reasons"])
    for each in units.values():
        path = f"/v1/transformers/{each['transformer_id']}/life"
        status = ok(api.get(path, params={"as_of": AS_OF}))["status"]
        assert each["needs_assessment"] == (status == "needs_assessment")

    estimate(api, spent, "insulation_ageing", 10, 5)
    assert not by_label(rank(api, district))["spent"]["needs_assessment"]


def test_the_order_follows_rank_by(api):
    district = unique("district")
    for name, mean, p10, scale in (("soon", 3, 1, 1), ("late", 15, 12, 3)):
        id = unit(api, district, name)
        estimate(api, id, "insulation_ageing", mean, p10)
        scenario = {"name": "Lost", "probability": 1, "repair_cost": scale * 1e7}
        set_costs(api, id, {"scenarios": [scenario]}, measure_costs={"replace": 1e5 * scale**6})
    assert list(by_label(rank(api, district))) == ["late", "soon"]
    assert list(by_label(rank(api, district, rank_by="near_term_risk"))) == ["soon", "late"]
    units = by_label(rank(api, district, rank_by="benefit"))
    assert list(units) == ["soon", "late"]
    assert "no_outage_cost" in codes(units["soon"]["rests_on"])


def test_defaults_are_scaled_by_the_rating_until_a_unit_has_its_own(api):
    district = unique("district")
    id = unit(api, district, "generator", role="generator", rating_mva=80)
    [ranked] = rank(api, district)["transformers"]
    repair = 0.2 * 600e3 + 0.55 * 850e3 + 0.2 * 3e6 + 0.05 * 4e6
    assert ranked["repair_cost_per_failure"] == pytest.approx(repair * 7 / 3, rel=1e-4)
    months_spilt = 0.55 * 5 + 0.25 * 8
    assert ranked["outage_cost_per_failure"] == pytest.approx(280e6 * 0.3 * months_spilt / 12)
    assert measures(ranked)["replace"]["cost"] == pytest.approx(7e6, rel=1e-4)

    path = f"/v1/transformers/{id}/costs"
    default = ok(api.get(path))
    assert default["source"] == "default"
    set_costs(api, id, measure_costs={"replace": 1})
    set_costs(api, id, measure_costs={"replace": 9e6, "paint": 1})
    assert ok(api.get(path))["source"] == "stored"
    [ranked] = rank(api, district)["transformers"]
    assert measures(ranked)["replace"]["cost"] == 9e6
    assert codes(ranked["rests_on"]) == {"unknown_measure_costs": {"names": "paint"}}
    ok(api.delete(path), 204)
    assert ok(api.get(path)) == default


def test_only_measures_that_fit_are_offered(api):
    district = unique("district")
    unit(api, district, "fair", oil=2)
    unit(api, district, "sour", oil=3)
    estimate(api, unit(api, district, "weak paper", oil=3), "insulation_ageing", 4, 2)
    treated = {"transformer_id": unit(api, district, "treated", oil=3), "done_on": AS_OF}
    ok(api.post("/v1/transformer-measures", json=treated | {"kind": "oil_regeneration"}), 201)
    for name, barriers in (("core", []), ("watched core", ["online_gas_monitor"])):
        estimate(api, unit(api, district, name, ppm=HOT, barriers=barriers), "core_currents", 8, 3)
    assert {name: list(measures(u)) for name, u in by_label(rank(api, district)).items()} == {
        "fair": ["replace"],
        "sour": ["regenerate", "replace"],
        "weak paper": ["replace"],
        "treated": ["replace"],
        "core": ["rehabilitate core", "monitor", "replace"],
        "watched core": ["rehabilitate core", "replace"],
    }


def test_refusals_name_their_cause(api, client_for):
    district = unique("district")
    problem(api.post(PATH, json=body(district)), 422, "no_transformers")
    id, elsewhere = unit(api, district, "T1"), unit(api, unique("district"), "T2")
    told = rank(api, district, transformer_ids=[id, elsewhere])["warnings"]
    assert codes(told)["transformers_left_out"] == {"count": 1}
    stranger = {"transformer_ids": [id, "0198f3a2-7c1e-7b40-9a55-3d2f6c8e1b07"]}
    problem(api.post(PATH, json=stranger), 422, "unknown_transformer")
    problem(api.post(PATH, json=body(district, currency="SEK")), 422, "currency_mismatch")
    early = problem(api.post(PATH, json=body(district, first_year=Y - 3)), 422)
    assert early["errors"][0]["field"] == "first_year"
    late = problem(api.post(PATH, json=body(district, horizon_years=9)), 422)
    assert "plan_years" in late["detail"]

    path, costs = f"/v1/transformers/{id}/costs", {"consequences": {"scenarios": SCENARIOS}}
    problem(client_for("reader").put(path, json=costs), 403)
    short = problem(api.put(path, json=costs | {"monitored_probabilities": [1]}), 422)
    assert "monitored_probabilities" in short["detail"]
    set_costs(api, id, currency="SEK")
    assert (
        "'T1'" in problem(api.post(PATH, json=body(district)), 422, "currency_mismatch")["detail"]
    )
    hour = [{"duration_minutes": 60, "probability": 1}]
    load = {"durations": hour, "reference_kw": 1, "mix": {"trolls": 1}}
    scenario = {"name": "Lost", "probability": 1, "repair_cost": 1}
    set_costs(api, id, {"scenarios": [scenario], "interruption": load})
    detail = problem(api.post(PATH, json=body(district)), 422)["detail"]
    assert "'T1'" in detail
    assert "trolls" in detail
