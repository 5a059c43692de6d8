import pytest

from gridlife.kit import clock
from tests.support import assessments as a
from tests.support.grid import all_items, make_component, make_pylon, observation, upload
from tests.support.http import ok, problem

YEAR = a.SURVEYED_AT[:4]


def changes(api, it):
    return {found["code"]: found["values"] for found in a.read(api, it)["outdated_by"]}


def surveyed(api, **body):
    line, pylons = a.graded_line(api)
    return a.survey_step(api, a.open_assessment(api, line["id"]), **body), pylons


@pytest.mark.slow
def test_newer_grades_outdate_it_and_leave_the_basis_as_it_was(api):
    line, pylons = a.graded_line(api)
    it = a.walk(api, line["id"])
    basis = ok(api.get(f"/v1/assessments/{it['id']}/basis"))
    assert it["outdated_by"] == []
    upload(api, observation(pylons[0], 4, clock.now().isoformat()))
    assert changes(api, it) == {"newer_grades": {"count": 1, "worst_grade": 4}}
    assert ok(api.get(f"/v1/assessments/{it['id']}/basis")) == basis
    problem(a.post_step(api, it, "cost", **a.cost_body()), 409, "survey_outdated")
    assert a.survey_step(api, it)["outdated_by"] == []


def test_a_late_upload_outdates_it_only_if_it_counts(api):
    it, pylons = surveyed(api, as_of=f"{YEAR}-12-31")
    upload(api, observation(pylons[0], 5, f"{YEAR}-01-01T10:00:00Z"))
    assert changes(api, it) == {}
    upload(api, observation(pylons[0], 3, f"{YEAR}-07-01T10:00:00Z"))
    late = {"count": 1, "worst_grade": 3, "as_of": f"{YEAR}-12-31"}
    assert changes(api, it) == {"late_grades": late}


def test_grades_after_the_surveys_day_are_named_but_stop_no_step(api):
    it, pylons = surveyed(api, as_of=f"{YEAR}-06-30")
    upload(api, observation(pylons[0], 4, f"{YEAR}-07-01T10:00:00Z"))
    a.risk_step(api, it)
    assert a.cost_step(api, it)["step"] == "decision"
    assert list(changes(api, it)) == ["newer_grades"]


def test_a_correction_outdates_it(api):
    it, pylons = surveyed(api)
    (wrong,) = all_items(api, "/v1/observations", pylon_id=pylons[2]["id"])
    upload(api, observation(pylons[2], 3, a.SURVEYED_AT, corrects_id=wrong["id"]))
    assert changes(api, it) == {"corrected_grades": {"count": 1, "worst_grade": 3}}


def test_register_changes_outdate_it_but_a_new_name_does_not(api):
    it, pylons = surveyed(api)
    line = ok(api.patch(f"/v1/lines/{it['line_id']}", json={"name": "Renamed"}))
    assert changes(api, it) == {}
    ok(api.patch(f"/v1/lines/{line['id']}", json={"length_km": 2}))
    (pole,) = all_items(api, "/v1/components", pylon_id=pylons[0]["id"])
    ok(api.patch(f"/v1/components/{pole['id']}", json={"installed_year": 1990}))
    make_component(api, make_pylon(api, line))
    assert changes(api, it) == {
        "line_changed": {"fields": "length_km"},
        "pylons_changed": {"added": 1, "removed": 0},
        "components_changed": {"added": 1, "removed": 0, "changed": 1},
    }


def test_an_edited_risk_analysis_outdates_it(api):
    it = a.risk_step(api, surveyed(api)[0])
    path = f"/v1/risk-analyses/{it['risk']['risk_analysis_id']}"
    ok(api.patch(path, json={"content": a.risk_content(a.RED)}))
    assert changes(api, it) == {"risk_analysis_edited": {"taken": 1, "current": 2}}
    assert a.read(api, it)["risk"] == it["risk"]
    problem(a.post_step(api, it, "cost", **a.cost_body()), 409, "risk_outdated")
