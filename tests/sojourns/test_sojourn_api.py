import math

import numpy as np
import pytest

from tests.sojourns.synthetic import MEANS, draw, inline
from tests.support.grid import observation, upload
from tests.support.http import finish, ok, problem, run_analysis, unique
from tests.support.surveys import codes
from tests.work_orders.helpers import make_line, make_poles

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


def test_no_pairs_and_bad_requests_name_the_cause(api):
    body = {"kind": "pole", "line_ids": [make_line(api)["id"]]}
    assert codes(run_analysis(api, "sojourn-times", body)) == ["no_pairs"]
    assert "give pairs" in problem(api.post(PATH, json={}), 422)["detail"]
    problem(api.post(PATH, json={"kind": "pole", "material": "oak"}), 422, "unknown_material")
