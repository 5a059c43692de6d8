import pytest

from tests.support.http import ok, problem, unique

AGEING, LOCAL, CORE = "insulation_ageing", "local_breakdown", "core_currents"
EIGHT = {"mean_years": 8, "p10_years": 3.5}
QUIET = {"h2": 4, "ch4": 5, "c2h2": 0, "c2h4": 10, "c2h6": 2, "co": 100, "co2": 1000}


@pytest.fixture
def unit(api):
    design = {"paper": "thermally_upgraded", "surge_arrester": False}
    body = {"site": unique("site"), "installed_year": 1980, "design": design}
    return ok(api.post("/v1/transformers", json=body))["id"]


def sample(api, unit, day, **ppm):
    readings = {"ppm": QUIET | ppm, "oil": {"acidity_mg_koh_per_g": 0.08}}
    ok(api.post("/v1/oil-samples", json={"transformer_id": unit, "sampled_on": day, **readings}))


def estimate(api, unit, model, state, day):
    body = {"model": model, "state": state, "estimated_on": day, "reason": "Rising ethylene."}
    return api.post(f"/v1/transformers/{unit}/life-estimates", json=body)


def life(api, unit, as_of):
    return ok(api.get(f"/v1/transformers/{unit}/life", params={"as_of": as_of}))


def test_a_unit_without_samples_needs_an_assessment(api, unit):
    result = life(api, unit, "2024-07-01")
    assert (result["status"], result["combined"]) == ("needs_assessment", None)
    assert [warning["code"] for warning in result["warnings"][:3]] == ["not_sampled"] * 3
    ageing = result["models"][AGEING]
    assert (ageing["basis"], ageing["years_survived"]) == ("age", 44)


def test_a_stored_unit_equals_the_same_data_inline(api, unit):
    sample(api, unit, "2020-01-01")
    for day in ("2015-03-01", "2025-03-01"):
        event = {"transformer_id": unit, "kind": "out_of_phase_closing", "occurred_on": day}
        ok(api.post("/v1/transformer-events", json=event))
    stored = life(api, unit, "2024-01-01")
    grades = {AGEING: 3, LOCAL: 1, CORE: 1}
    body = {
        "as_of": "2024-01-01",
        "factors": {"upgraded_paper": True, "no_surge_arrester": True, "out_of_phase_closings": 1},
        "models": {model: {"grade": n, "graded_on": "2020-01-01"} for model, n in grades.items()},
    }
    inline = ok(api.post("/v1/calculations/transformer-life", json=body))
    assert stored["status"] == "assessed"
    assert stored["life_curve"]["total_mean_years"] == 55 + 15 - 5 - 5
    assert (stored["combined"], stored["life_curve"]) == (inline["combined"], inline["life_curve"])

    curve = {name: stored["life_curve"][name] for name in ("mean_years", "p10_years")}
    body = {"lifetime": {"family": "states", **curve}, "state": "3", "years_survived": 4}
    residual = ok(api.post("/v1/calculations/residual-life", json=body))
    assert stored["combined"]["annual_probability"][:20] == pytest.approx(
        residual["annual_probability"]
    )


def test_estimates_hold_until_withdrawn_or_the_grade_is_worse(api, unit):
    sample(api, unit, "2020-01-01", h2=800)
    assert life(api, unit, "2020-01-15")["warnings"][0]["code"] == "estimate_needed"
    assert ok(estimate(api, unit, LOCAL, EIGHT, "2020-02-01"), 201)["grade_then"] == 3
    ok(estimate(api, unit, LOCAL, {"mean_years": 30, "p10_years": 20}, "2020-01-20"))
    assessed = life(api, unit, "2020-02-01")
    assert assessed["status"] == "assessed"
    assert assessed["models"][LOCAL]["life"]["mean_years"] == pytest.approx(8)

    sample(api, unit, "2021-01-01", h2=810)
    assert life(api, unit, "2021-01-01")["status"] == "assessed"
    sample(api, unit, "2022-01-01", h2=1900)
    assert life(api, unit, "2022-01-01")["warnings"][0]["code"] == "estimate_outdated"

    ok(estimate(api, unit, LOCAL, None, "2023-01-01"))
    assert life(api, unit, "2023-01-01")["models"][LOCAL]["basis"] == "none"
    kept = ok(api.get(f"/v1/transformers/{unit}/life-estimates", params={"model": LOCAL}))
    assert [each["state"] is None for each in kept["items"]] == [False, False, True]


def test_an_override_and_a_later_measure(api, unit):
    sample(api, unit, "2020-01-01")
    override = {"model": AGEING, "grade": "3-", "reason": "Old.", "assessed_on": "2021-01-01"}
    ok(api.post(f"/v1/transformers/{unit}/grade-overrides", json=override))
    measure = {"transformer_id": unit, "kind": "oil_regeneration", "done_on": "2021-06-01"}
    ok(api.post("/v1/transformer-measures", json=measure))
    result = life(api, unit, "2022-01-01")
    ageing = result["models"][AGEING]
    assert (ageing["state"]["grade"], ageing["since"]) == ("3-", "2021-01-01")
    assert "measure_not_credited" in [warning["code"] for warning in result["warnings"]]


def test_bad_estimates_are_refused_and_not_stored(api, unit):
    for state, day, named in (
        ({"mean_years": 8, "p10_years": 9}, None, "p10_years (9) must be below mean_years (8)"),
        ({"grade": 2}, None, "no life curve"),
        (EIGHT, "2199-01-01", "future"),
        (EIGHT, "1970-01-01", "installed later"),
        (None, None, "no estimate to withdraw"),
    ):
        assert named in problem(estimate(api, unit, CORE, state, day), 422)["detail"]
    assert ok(api.get(f"/v1/transformers/{unit}/life-estimates"))["items"] == []


def test_a_successor_inherits_no_estimate(api, unit):
    ok(estimate(api, unit, CORE, EIGHT, "2020-01-01"))
    successor = ok(api.post(f"/v1/transformers/{unit}/replace", json={}))["id"]
    problem(api.get(f"/v1/transformers/{unit}/life"), 409, "retired")
    assert ok(api.get(f"/v1/transformers/{successor}/life"))["models"][CORE]["basis"] == "none"
