"""The forecast over HTTP. The worked figures are computed from the method's specification."""

import math

import pytest

from tests.support.grid import make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, problem, run_analysis, unique

PATH = "/v1/analyses/cohort-forecast"


def herz(t100, t50, t10):
    return {"family": "herz", "t100_years": t100, "t50_years": t50, "t10_years": t10}


def stock(*rows):
    return [{"installed_year": year, "quantity": quantity} for year, quantity in rows]


OLD = {
    "name": "old",
    "unit": "km",
    "lifetime": herz(15, 55, 80),
    "replaced_by": "new",
    "stock": stock((1955, 20), (1980, 30)),
    "failures_per_unit_year": 0.4,
    "failure_growth": 0.015,
}
NEW = {
    "name": "new",
    "lifetime": herz(5, 100, 175),
    "failures_per_unit_year": 0.012,
    "failure_growth": 0.0114,
    "unit_cost": 5000,
    "crew_hours_per_unit": 30,
}
POLES = {"name": "poles", "lifetime": herz(20, 45, 65), "stock": stock((1975, 100))}
WATER = {"first_year": 2020, "horizon_years": 40, "cohorts": [OLD, NEW], "repair_cost": 100}


def forecast(api, **changes):
    return run_analysis(api, "cohort-forecast", WATER | changes)


def column(projection, name, at=None):
    return [row[name] for row in projection["years"] if at is None or row["year"] in at]


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def close(expected):
    return pytest.approx(expected, rel=1e-6, abs=1e-9)


def test_re_renewal_in_the_smallest_request(api):
    body = {"first_year": 2020, "horizon_years": 100, "cohorts": [POLES | {"replaced_by": "poles"}]}
    result = run_analysis(api, "cohort-forecast", body)
    at = (2020, 2021, 2030, 2040, 2041, 2060, 2100)
    need = [5.70378808, 5.62684571, 3.94750844, 1.90126824, 1.79518631, 1.92814723, 2.0633121]
    again = [0, 0, 0, 0.0475365125, 0.0988604204, 1.67001674, 2.05960973]
    assert column(result, "need", at) == close(need)
    assert column(result, "re_renewal", at) == close(again)
    first = result["years"][0]
    assert (first["mean_age_years"], first["renewal_rate_percent"]) == close((45, need[0]))
    assert first["cost"] is first["failures"] is result["present_value"] is None
    assert codes(result) == {"bands_are_convention"}


def test_strategies_side_by_side(api):
    strategies = [
        {"kind": "follow_curves"},
        {"kind": "do_nothing"},
        {"kind": "capped", "quantity_per_year": 1200, "unit": "m"},
        {"kind": "capped", "budget_per_year": 6000},
    ]
    result = forecast(api, strategies=strategies, target={"failures_per_unit_year": 0.395})
    follow, nothing, *capped = result["strategies"]
    at = (2020, 2021, 2030, 2059)
    assert follow["years"] == result["years"]
    assert column(follow, "need", at) == close([1.8206011, 1.79948905, 1.56566277, 0.529708318])
    assert column(follow, "failures_per_unit_year", at) == close(
        [0.4, 0.391653663, 0.310085433, 0.085266005]
    )
    assert column(follow, "cost", at) == close([11103.0055, 10955.7136, 9378.74102, 3074.87161])
    assert column(follow, "crew_hours", [2020]) == close([30 * 1.8206011])
    assert (follow["present_value"], follow["totals"][0]["total_need"]) == close(
        (169614.774, 48.0118816)
    )
    assert column(nothing, "failures_per_unit_year", at) == close(
        [0.4, 0.406, 0.46421633, 0.714884102]
    )
    assert column(nothing, "mean_age_years") == close(list(range(50, 90)))
    for cap in capped:
        assert column(cap, "re_renewal", at) == close([0, 0, 0.0158040516, 0.130897266])
        assert column(cap, "renewed", at) == close([1.2, 1.2, 1.2, 0.665202868])
        assert column(cap, "backlog", at) == close([0.620601103, 1.22009015, 5.462901, 0])
        assert column(cap, "failures_per_unit_year", at) == close(
            [0.4, 0.396544, 0.355897582, 0.0863463455]
        )
        assert column(cap, "cost", at) == close([8000, 7982.72, 7779.48791, 3757.74607])
        assert (cap["present_value"], cap["totals"][0]["total_need"]) == close(
            (155174.786, 47.4652029)
        )
    firsts = [each["totals"][0]["first_year_under_target"] for each in result["strategies"]]
    assert firsts == [2021, None, 2022, 2022]
    assert "backlog_not_priced" in codes(result)


def test_metres_and_kilometres_give_the_same_answer(api):
    metres = OLD | {"unit": "m", "stock": stock((1955, 20_000), (1980, 30_000))}
    for new, unit in ((NEW | {"unit": "km"}, "km"), (NEW | {"unit_cost": 5}, "m")):
        result = forecast(api, cohorts=[metres, new])
        assert (result["unit"], result["present_value"]) == (unit, close(169614.774))
        assert column(result, "failures_per_unit_year", [2030]) == close([0.310085433])


def test_pieces_and_lengths_share_only_their_money(api):
    poles = POLES | {"unit_cost": 10}
    result = forecast(api, cohorts=[OLD, NEW, poles], repair_cost=None)
    assert result["unit"] is result["years"][0]["need"] is result["years"][0]["crew_hours"] is None
    assert result["years"][0]["cost"] == close(1.8206011 * 5000 + 5.70378808 * 10)
    needs = {total["unit"]: total["years"][0]["need"] for total in result["totals"]}
    assert needs == close({"km": 1.8206011, "piece": 5.70378808})
    assert {"unlike_units", "crew_hours_missing", "repairs_not_priced"} <= codes(result)


def test_bands_and_a_second_set_of_curves(api):
    old = OLD | {"pessimistic_lifetime": herz(5, 40, 70), "compared_lifetime": herz(5, 40, 70)}
    result = forecast(api, cohorts=[old, NEW])
    optimistic, pessimistic = result["bands"]
    longer = [OLD | {"lifetime": herz(20, 60, 85)}, NEW | {"lifetime": herz(10, 105, 180)}]
    assert column(optimistic, "need") == close(column(forecast(api, cohorts=longer), "need"))
    assert [cohort["t50_years"] for cohort in pessimistic["cohorts"]] == close([40, 95])
    first, theirs = result["comparison"]["differences"][0], pessimistic["years"][0]["need"]
    assert (first["difference"], first["ratio"]) == close((theirs - 1.8206011, theirs / 1.8206011))


@pytest.mark.parametrize(
    ("target", "question", "field", "expected"),
    [
        ({"failures_per_unit_year": 0.355897582}, {"from_year": 2030}, "budget_per_year", 6000),
        ({"backlog": 0}, {"measure": "quantity"}, "quantity_per_year", 1.8206011),
        ({"backlog": 50}, {}, "budget_per_year", 0),
        ({"failures_per_unit_year": 0.05}, {"from_year": 2030}, "budget_per_year", None),
    ],
)
def test_the_smallest_budget(api, target, question, field, expected):
    found = forecast(api, target=target, smallest_budget=question)["smallest_budget"]
    if expected is None:
        assert (found["status"], found[field]) == ("unreachable", None)
        assert found["highest_failures_per_unit_year"] == close(0.310085433)
    else:
        assert (found["status"], found[field]) == ("found", close(expected))
        ((name, limit),) = target.items()
        assert found[f"highest_{name}"] <= limit * (1 + 1e-12)


def test_new_assets_do_not_silently_fail_like_old_ones(api):
    poles = POLES | {"failures_per_unit_year": 0.1, "unit_cost": 10}
    result = forecast(api, cohorts=[poles])
    assert column(result, "failures", (2020, 2021)) == [close(10), None]
    assert result["present_value"] is None
    assert "new_failure_rate_missing" in codes(result)
    result = forecast(api, cohorts=[poles | {"new_failures_per_unit_year": 0.01}])
    assert column(result, "failures", [2021]) == close([10 - 0.09 * 5.70378808])


@pytest.mark.parametrize(
    ("change", "code", "words"),
    [
        ({"lifetime": herz(10, 60, 50)}, "invalid_request", "ages must rise"),
        ({"optimistic_lifetime": herz(30, 30, 60)}, "invalid_request", "ages must rise"),
        ({"lifetime": None}, "lifetime_missing", "no lifetime"),
        ({"stock": [stock((1960, 1))[0] | {"unit": "piece"}]}, "mixed_units", "km and piece"),
        ({"replaced_by": "poles"}, "mixed_units", "cannot replace"),
        ({"replaced_by": "gold"}, "unknown_cohort", "'gold'"),
        ({"stock": stock((2020, 1))}, "installed_in_future", "2020"),
    ],
)
def test_a_refusal_names_the_cohort(api, change, code, words):
    body = WATER | {"cohorts": [OLD | change, NEW, POLES | {"unit": "piece"}]}
    refused = problem(api.post(PATH, json=body), 422, code)
    assert "'old'" in refused["detail"]
    assert words in refused["detail"]


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"strategies": [{"kind": "capped", "quantity_per_year": 1}]}, "mixed_units"),
        ({"strategies": [{"kind": "capped", "budget_per_year": 1}]}, "unit_cost_missing"),
        ({"strategies": [{"kind": "capped"}]}, "invalid_request"),
        ({"target": {"failures_per_unit_year": 0.1}}, "mixed_units"),
        ({"target": {"failures_per_unit_year": 0.1, "unit": "piece"}}, "failure_rate_missing"),
        ({"cohorts": [NEW]}, "no_stock"),
        ({"cohorts": [POLES, POLES]}, "duplicate_cohort"),
    ],
)
def test_a_question_that_has_no_answer_is_refused(api, change, code):
    problem(api.post(PATH, json=WATER | {"cohorts": [OLD, NEW, POLES]} | change), 422, code)


def test_a_warning_where_good_grades_double_the_life(api):
    """Grade 1 ends at an age of 21 on this curve, so at 45 and five more it stretches by 2.4."""
    graded = [{"installed_year": 1975, "quantity": 100, "grade": 1}, *POLES["stock"]]
    result = forecast(api, cohorts=[POLES | {"stock": graded}], use_grades=True)
    values = {warning["code"]: warning["values"] for warning in result["warnings"]}
    assert values["grades_double_lives"] == {"name": "poles", "percent": 50}
    result = forecast(api, cohorts=[POLES | {"stock": graded}])
    assert result["years"][0]["need"] == close(2 * 5.70378808)
    assert "grades_not_used" in codes(result)


def test_a_stored_set_with_grades(api):
    line = make_line(api)
    pylons = [make_pylon(api, line) for _ in range(3)]
    for pylon in pylons:
        make_component(api, pylon, installed_year=1990)
    assert upload(api, observation(pylons[0], 4)) == ["created"]
    rules = [{"kinds": ["pole"], "materials": ["creosote"]}]
    cohort_set = {
        "name": unique("set"),
        "scope": {"line_ids": [line["id"]]},
        "cohorts": [{"name": "poles", "unit": "piece", "rules": rules, "unit_cost": 7}],
    }
    set_id = ok(api.post("/v1/cohort-sets", json=cohort_set), 201)["id"]
    body = {"cohort_set_id": set_id, "first_year": 2022, "horizon_years": 10}

    def due(age):
        """On the shipped curve for creosote poles."""
        return 1 - math.exp((age / 73.83) ** 4.65 - ((age + 1) / 73.83) ** 4.65)

    plain = run_analysis(api, "cohort-forecast", body)
    assert (plain["years"][0]["need"], plain["years"][0]["cost"]) == close(
        (3 * due(32), 21 * due(32))
    )
    assert "lifetime_from_models" in codes(plain)
    amended = {"use_grades": True, "cohorts": [{"name": "poles", "unit_cost": 9}]}
    graded = run_analysis(api, "cohort-forecast", body | amended)
    # Grade 4 begins at a survival of 0.79, looks five years ahead, and was given two years ago.
    need = 2 * due(32) + due(73.83 * (-math.log(0.79)) ** (1 / 4.65) - 5 + 2)
    assert (graded["years"][0]["need"], graded["years"][0]["cost"]) == close((need, 9 * need))
    assert {used["kind"] for used in graded["parameters"]} == {"lifetime-models", "grade-bands"}
    misspelt = body | {"cohorts": [{"name": "pols", "unit_cost": 9}]}
    problem(api.post(PATH, json=misspelt), 422, "unknown_cohort")
