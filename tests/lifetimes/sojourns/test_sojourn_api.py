import math

import numpy as np
import pytest

from tests.lifetimes.sojourns.synthetic import MEANS, draw, inline
from tests.maintenance.work_orders.helpers import make_line, make_poles, ordered, step
from tests.support.grid import make_component, make_pylon, observation, upload
from tests.support.http import finish, ok, problem, run_analysis, unique
from tests.support.surveys import codes

PATH = "/v1/analyses/sojourn-times"


def test_times_are_reported_and_published(api):
    pairs = inline(draw(np.random.default_rng(2), 3000))
    pairs.append({"from_grade": 3, "to_grade": 1, "interval_years": 5, "component": "<b>7"})
    job = finish(api, ok(api.post(PATH, json={"pairs": pairs})))
    result = ok(api.get(f"/v1/jobs/{job['id']}/result"))
    assert result["lifetime"]["mean_years"] == pytest.approx(MEANS, rel=0.15)
    for lang in ("en", "nb"):
        page = api.get(f"/v1/jobs/{job['id']}/report", params={"lang": lang}).text
        assert "&lt;b&gt;7" in page
    assert api.get(f"/v1/jobs/{job['id']}/result.xlsx").content.startswith(b"PK")

    body = {"job_id": job["id"], "name": unique("set"), "kind": "pole", "material": "salt"}
    path = "/v1/sojourn-time-publications"
    problem(api.post(path, json=body), 409, "warnings_not_accepted")
    published = ok(api.post(path, json=body | {"accept_warnings": codes(result)}))
    assert published["model"]["lifetime"] == result["lifetime"]


def test_thin_grades_fall_back_and_grade_5_joins_state_4(api):
    pairs = [{"from_grade": 4, "to_grade": to, "interval_years": 10, "count": 50} for to in (4, 5)]
    expert = [{"grade": grade, "mean_years": 7} for grade in (1, 2, 3, 5)]
    result = run_analysis(api, "sojourn-times", {"pairs": pairs, "expert": expert})
    assert (result["status"], result["lifetime_ends"]) == ("partly_fitted", "on_failure")
    assert result["lifetime"]["mean_years"] == pytest.approx([7, 7, 7, 7 + 10 / math.log(2)], 1e-4)
    assert codes(result).count("expert_value_used") == 3


def test_a_replaced_component_counts_until_it_went(api):
    line = make_line(api)
    replaced, improved = make_poles(api, 2, line)
    ok(
        api.post(
            f"/v1/components/{replaced['id']}/replace", json={"replaced_at": "2015-01-01T00:00:00Z"}
        )
    )
    for pole, grades in ((replaced, (2, 4, 1)), (improved, (3, 3, 2))):
        for year, grade in zip((2000, 2010, 2020), grades, strict=True):
            upload(api, observation({"id": pole["pylon_id"]}, grade, f"{year}-06-01T10:00:00Z"))
    result = run_analysis(api, "sojourn-times", {"kind": "pole", "line_ids": [line["id"]]})
    assert result["sample"] == {
        "pairs_used": 2,
        "pairs_improved": 1,
        "pairs_censored": 0,
        "pairs_from_grade_5": 0,
        "components": 3,
        "components_graded_once": 1,
        "components_censored": 1,
    }
    assert [item["component_id"] for item in result["improvements"]] == [improved["id"]]
    assert (result["status"], result["lifetime"]) == ("no_usable_fit", None)


def grade_in_2000_2010_2020(api, pole, *grades):
    for year, grade in zip((2000, 2010, 2020), grades, strict=True):
        upload(api, observation({"id": pole["pylon_id"]}, grade, f"{year}-06-01T10:00:00Z"))


def test_a_repair_censors_its_own_pair_whatever_the_outcome(api):
    line = make_line(api)
    better, worse, waiting = poles = make_poles(api, 3, line)
    for pole, grades in zip(poles, ((2, 4, 2), (1, 2, 3), (1, 1, 2)), strict=True):
        grade_in_2000_2010_2020(api, pole, *grades)
    repair = {"kind": "repair", "description": "Brace"}
    tasks = repair | {"component_id": better["id"]}, repair | {"pylon_id": worse["pylon_id"]}
    ok(step(api, ordered(api, line["id"], *tasks), "complete", done_at="2015-01-01T00:00:00Z"))
    ordered(api, line["id"], repair | {"component_id": waiting["id"]})
    result = run_analysis(api, "sojourn-times", {"kind": "pole", "line_ids": [line["id"]]})
    assert (result["sample"]["pairs_censored"], result["sample"]["pairs_improved"]) == (2, 0)
    seen = {(t["from_grade"], t["to_grade"]): t["observed"] for t in result["transitions"]}
    assert {pair: n for pair, n in seen.items() if n} == {(1, 1): 1, (1, 2): 2, (2, 4): 1}


@pytest.mark.slow
@pytest.mark.parametrize("repaired", [None, 0, 1])
def test_two_poles_with_one_grade_are_one_piece_of_evidence(api, repaired):
    line = make_line(api)
    pylon = make_pylon(api, line)
    poles = [make_component(api, pylon) for _ in range(2)]
    grade_in_2000_2010_2020(api, poles[0], 1, 2, 3)
    if repaired is not None:
        task = {"kind": "repair", "description": "Brace", "component_id": poles[repaired]["id"]}
        ok(step(api, ordered(api, line["id"], task), "complete", done_at="2015-01-01T00:00:00Z"))
    body = {"kind": "pole", "line_ids": [line["id"]]}
    sample = run_analysis(api, "sojourn-times", body)["sample"]
    assert sample["components"] == 2
    used = 2 if repaired is None else 1
    assert (sample["pairs_used"], sample["pairs_censored"]) == (used, 2 - used)


def pairs_of(*rows):
    return [{"from_grade": a, "to_grade": b, "interval_years": 10, "count": n} for a, b, n in rows]


def experts(*grades):
    return [{"grade": grade, "mean_years": 7} for grade in grades]


def publishing(api, request):
    job = finish(api, ok(api.post(PATH, json=request)))
    body = {"job_id": job["id"], "name": unique("set")}
    return lambda **more: api.post("/v1/sojourn-time-publications", json=body | more)


def grave(response):
    return [error["message"] for error in problem(response, 409, "warnings_not_accepted")["errors"]]


HALF_LEAVE = pairs_of((4, 4, 50), (4, 5, 50))
SALT = {"kind": "pole", "material": "salt", "expert": experts(1, 2, 3, 5)}


def test_it_is_published_for_the_job_s_population_and_then_serves_as_fallback(api):
    publish = publishing(api, SALT | {"pairs": HALF_LEAVE})
    assert grave(publish(material="creosote")) == ["other_population"]
    assert grave(publish(kind="crossarm", material="wood")) == ["other_population"]
    published = ok(publish(), 201)
    assert (published["model"]["material"], published["parameters"]["version"]) == ("salt", 1)
    unnamed = publishing(api, {"pairs": HALF_LEAVE, "expert": SALT["expert"]})
    assert "kind" in problem(unnamed(), 422)["detail"]

    body = SALT | {
        "pairs": pairs_of((4, 4, 25), (4, 5, 75)),
        "expert": [{"grade": 2, "mean_years": 11}],
        "lifetime_models": {"name": published["parameters"]["name"]},
    }
    result = run_analysis(api, "sojourn-times", body)
    bases = [grade["basis"] for grade in result["grades"]]
    assert bases == ["stored_model", "expert", "stored_model", "fitted", "none"]
    assert result["lifetime"]["mean_years"] == pytest.approx([7, 11, 7, 10 / math.log(4)], 1e-4)
    assert run_analysis(api, "sojourn-times", body | {"material": "creosote"})["lifetime"] is None


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        # Half of those seen in grade 4 stay ten years, yet none that came from grade 3 is there.
        ([(3, 3, 200), (3, 5, 200)], ["poor_fit"]),
        ([(4, 3, 6)], ["inconsistent_grading"]),
        ([(4, 3, 5)], []),
        # With a mean of 7 years, a quarter would have stayed.
        ([(1, 1, 40)], ["expert_value_contradicted"]),
    ],
)
def test_grave_warnings_stop_a_publication_until_accepted(api, rows, expected):
    publish = publishing(api, SALT | {"pairs": HALF_LEAVE + pairs_of(*rows)})
    if expected:
        assert grave(publish()) == expected
    assert set(expected) <= set(codes(ok(publish(accept_warnings=expected), 201)))


def test_no_pairs_and_bad_requests_name_the_cause(api):
    body = {"kind": "pole", "line_ids": [make_line(api)["id"]]}
    assert codes(run_analysis(api, "sojourn-times", body)) == ["no_pairs"]
    assert "give pairs" in problem(api.post(PATH, json={}), 422)["detail"]
    problem(api.post(PATH, json={"kind": "pole", "material": "oak"}), 422, "unknown_material")
