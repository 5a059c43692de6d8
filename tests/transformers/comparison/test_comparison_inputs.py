"""Stored transformers, the method's pitfalls, and what is refused."""

from uuid import uuid4

import pytest

from tests.support.http import ok, problem
from tests.support.transformers import make_transformer
from tests.transformers.comparison.studies import (
    AGEING,
    CORE,
    LOCAL,
    NAME,
    case_1,
    case_2,
    compare,
    expert,
    measure,
    monitor,
    plans,
    regeneration,
    scenarios,
    totals,
    warned,
)

DAY = "2017-01-01"


def sampled(api, ppm=None, **fields):
    """A unit with the oil of case 1."""
    unit = make_transformer(api, **fields)
    oil = {"acidity_mg_koh_per_g": 0.09, "interfacial_tension_mn_per_m": 24, "paper_dp": 450}
    body = {"transformer_id": unit["id"], "sampled_on": DAY, "oil": oil, "ppm": ppm or {}}
    ok(api.post("/v1/oil-samples", json=body), 201)
    return {"transformer_id": unit["id"], "as_of": DAY, "states": {}}


@pytest.mark.slow
def test_a_stored_unit_gives_case_1_and_its_paper_and_gas_are_warned_of(api):
    result = compare(api, case_1() | sampled(api, ppm={"c2h4": 300}))
    assert totals(result) == pytest.approx([257.9e3, 223.6e3, 487.0e3, 780.3e3, 2059.4e3], abs=100)
    assert [(m["model"], m["grade"], m["source"]) for m in result["models"]] == [
        (AGEING, "3", "stored")
    ]
    assert result["warnings"][0]["code"] == "estimate_needed"
    assert warned(result, "grade_better_than_paper") == [
        {"measure": "Regeneration", "grade": "2+", "dp": 450, "paper_grade": 3}
    ]


def test_a_stored_estimate_counts_from_its_own_day(api):
    id = make_transformer(api)["id"]
    estimate = {"model": CORE, "state": expert(8, 3.5), "estimated_on": "2013-01-01"}
    ok(api.post(f"/v1/transformers/{id}/life-estimates", json=estimate | {"reason": "Gas"}), 201)
    stored = {"transformer_id": id, "as_of": "2016-06-01", "states": {}, "models": [CORE]}
    result = compare(api, case_2() | stored, alternatives=plans([]))
    given_four_years = [p / (1 - 0.141974) for p in (0.099528, 0.11051, 0.110871)]
    assert result["alternatives"][0]["annual_probability"][:3] == pytest.approx(
        given_four_years, abs=1e-5
    )


def estimated(api, day):
    """The oil of case 1, and the core of case 2."""
    stored = sampled(api)
    estimate = {"model": CORE, "state": expert(8, 3.5), "estimated_on": day, "reason": "Gas"}
    ok(api.post(f"/v1/transformers/{stored['transformer_id']}/life-estimates", json=estimate), 201)
    return case_1() | stored


def test_leaving_out_a_model_with_a_stored_life_is_the_first_warning(api):
    result = compare(api, estimated(api, DAY), models=[AGEING])
    assert result["warnings"][0]["code"] == "known_risk_left_out"
    assert warned(result, "known_risk_left_out") == [{"model": CORE, "mean": 8}]
    assert [each["model"] for each in warned(result, "model_not_counted")] == [LOCAL, CORE]


def test_the_risk_before_a_later_first_year_is_told(api):
    result = compare(api, estimated(api, DAY), models=[CORE], first_year=2021)
    # Case 2 has 0.141974 in its first four years.
    assert warned(result, "risk_before_first_year") == [{"first_year": 2021, "percent": 14}]


def test_calendar_years_that_start_in_december_are_warned_of(api):
    body = case_1() | sampled(api) | only(regeneration(None) | {"year": 2018})
    late = compare(api, body, as_of="2017-12-01")
    assert warned(late, "years_start_late") == [{"months": 11, "next_year": 2018}]
    advised = compare(api, body, as_of="2017-12-01", first_year=2018)
    assert not warned(advised, "years_start_late") + warned(advised, "risk_before_first_year")


def test_measures_better_than_new_or_on_uncounted_models_are_warned_of(api):
    repair = measure("Repair", 0, 1e6, 10, state_after={CORE: expert(90, 70)})
    others = [[repair], [regeneration(0)], [monitor(models=[LOCAL])]]
    usual = case_2()["alternatives"][3]["measures"]
    result = compare(api, case_2(), models=[CORE], alternatives=plans(*others, usual))
    assert warned(result, "measure_better_than_new") == [
        {"measure": "Repair", "model": CORE, "after": 90, "new": 60}
    ]
    names = [each["measure"] for each in warned(result, "measure_not_counted")]
    assert names == ["Regeneration", "Gas monitor"]


def test_a_unit_that_is_retired_or_unknown_in_condition_is_refused(api):
    def refused(body, code):
        problem(api.post(f"/v1/analyses/{NAME}", json=case_1() | body), 422, code)

    stored = sampled(api)
    refused(stored | {"first_year": 2016}, "invalid_request")
    retire = f"/v1/transformers/{stored['transformer_id']}/retire"
    ok(api.post(retire, json={"retired_at": "2020-06-01T10:00:00Z"}))
    refused(stored | {"as_of": "2021-01-01", "first_year": 2021}, "retired")
    blank = make_transformer(api, installed_year=None)["id"]
    refused({"transformer_id": blank, "states": {}, "first_year": None}, "no_state")


def test_a_hot_unit_ages_faster_but_its_replacement_does_not(api):
    replacement = measure("Replacement", 0, 3e6, 50, replaces_unit=True)
    result = compare(api, case_1(), factors={"hot_spot_c": 80}, alternatives=plans([replacement]))
    assert result["models"][0]["mean_years"] == pytest.approx(5)
    assert result["alternatives"][0]["failure_probability"] < 0.005


def test_a_sum_above_one_is_warned_of_and_no_measure_earns_money(api):
    often = [regeneration(year, "4") for year in (0, 10, 20)]
    result = compare(api, case_1(), alternatives=plans(often, []))
    assert [each["alternative"] for each in warned(result, "probability_sum_above_one")] == ["A1"]
    assert result["alternatives"][0]["measures"][2]["present_value"] == 0
    assert [each["alternative"] for each in warned(result, "high_failure_probability")] == ["A2"]
    assert warned(result, "measure_shortens_life")[0]["after"] == 2.5
    assert warned(result, "grade_restored_repeatedly")
    assert warned(result, "paper_not_checked")
    assert [each["model"] for each in warned(result, "model_not_counted")] == [LOCAL, CORE]


@pytest.mark.parametrize(("dp", "warnings"), [(500, 0), (499, 1)])
def test_paper_limits_the_grade_after_an_oil_measure(api, dp, warnings):
    assert len(warned(compare(api, case_1(), paper_dp=dp), "grade_better_than_paper")) == warnings


def test_a_monitor_counts_from_its_year_for_its_models_and_may_be_bought_again(api):
    alternatives = plans([], [monitor(models=[LOCAL])], [monitor(5), monitor(15), monitor(25)])
    result = compare(api, case_2(), alternatives=alternatives, discount_rate=0)
    without, other_model, late = (each["expected"]["repair"] for each in result["alternatives"])
    assert other_model == without
    assert late == pytest.approx(0.241502 * 5.8e6 + (0.999796 - 0.241502) * 2.82e6, abs=10)
    assert [each["alternative"] for each in warned(result, "effect_beyond_economic_life")] == ["A2"]


def only(*measures):
    return {"alternatives": plans(list(measures))}


def consequences(probabilities=(1,), **more):
    return {"consequences": {"scenarios": scenarios(probabilities, [1, 1])} | more}


def interruption(probability=1, **load):
    durations = [{"duration_minutes": 1, "probability": probability}]
    return consequences(interruption={"durations": durations, "reference_kw": 1} | load)


BRIEF = {CORE: expert(0.1, 0.05)}


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (consequences([0.5, 0.4]), "probabilities of the scenarios must sum to 1, not 0.9"),
        (interruption(0.8, mix={"household": 1}), "durations must sum to 1, not 0.8"),
        (only(monitor(probabilities=[0.5, 0.6])), "must sum to 1, not 1.1"),
        (only(monitor(probabilities=[0.5, 0.5])), "one for each of the 4 scenarios"),
        (interruption(mix={"cats": 1}), "unknown customer group 'cats'"),
        (interruption(mix={"household": 1}) | {"currency": "SEK"}, "is in NOK, not SEK"),
        (consequences(production={"reservoirs": [{"value_per_year": 1}]}), "needs outage_months"),
        ({"states": {CORE: expert(8, 9)}}, "p10_years (9) must be below mean_years (8)"),
        ({"states": {CORE: {"grade": "3"}}}, "core_currents has no life curve"),
        ({"states": {}}, "give transformer_id, or states"),
        ({"transformer_id": str(uuid4())}, "no power transformer has the id"),
        ({"models": [CORE]}, "nothing gives core_currents a remaining life"),
        ({"reference": "A9"}, "reference must name an alternative"),
        (only(regeneration(30)), "must fall within the horizon: in 2017 to 2046"),
        (only(regeneration(None) | {"year": 2016}), "must fall within the horizon"),
        (only(regeneration(1), regeneration(1)), "both set the state of insulation_ageing"),
        (only(measure("Core", 0, 1, 1, state_after=BRIEF)), "core_currents has no state today"),
        (only(measure("Oil", 0, 1, 0)), "economic_life_years"),
        (only(measure("Oil", 0, 1, 1, planned_outage={"months": 1})), "consequences.production"),
        (only() | {"states": BRIEF, "new_unit": BRIEF, "iterations": 200_000}, "allow at most"),
    ],
)
def test_bad_input_is_refused_by_name(api, change, said):
    refused = problem(api.post(f"/v1/analyses/{NAME}", json=case_1() | change), 422)
    assert said in refused["detail"]
