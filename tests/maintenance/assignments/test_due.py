from datetime import UTC, date, datetime

from gridlife.maintenance.assignments.intervals import months_after
from tests.support.grid import all_items, make_line, make_pylon, observation, upload
from tests.support.http import ok, problem, unique


def due(api, line, **query):
    items = all_items(api, "/v1/due-lines", line_id=line["id"], limit=1, **query)
    return {item["kind"]: item for item in items}


def test_a_short_month_ends_on_its_last_day():
    assert months_after(date(2020, 2, 29), 60) == date(2025, 2, 28)
    assert months_after(date(2020, 11, 30), 1) == date(2020, 12, 30)


def test_grades_count_as_a_survey_once_they_cover_most_of_the_line(api, line, pylons):
    upload(api, *(observation(p, 2, "2015-06-10T10:00:00Z") for p in pylons[:3]))
    survey = due(api, line)["survey"]
    assert (survey["reason"], survey["days_overdue"]) == ("no_record", None)

    upload(api, observation(pylons[3], 2, "2015-06-01T10:00:00Z"))
    upload(api, observation(pylons[0], 4, "2019-06-01T10:00:00Z"))
    found = due(api, line, as_of="2020-06-11")
    assert list(found) == ["inspection", "survey"]
    assert found["inspection"]["due_on"] == "2016-06-01"
    survey = found["survey"]
    assert (survey["last_done_on"], survey["last_done_source"]) == ("2015-06-01", "observations")
    assert (survey["due_on"], survey["days_overdue"]) == ("2020-06-01", 10)
    assert "survey" not in due(api, line, as_of="2020-05-31")
    assert due(api, line, as_of="2020-05-31", within_days=1)["survey"]["days_overdue"] == -1

    name = unique("intervals")
    content = {"survey_months": 24, "inspection_months": 0}
    ok(api.post("/v1/parameters/inspection-intervals", json={"name": name, "content": content}))
    assert [e["due_on"] for e in due(api, line, intervals=name).values()] == ["2017-06-01"]
    problem(api.get("/v1/due-lines", params={"intervals": "absent"}), 422)


def test_an_assignment_counts_only_for_what_was_walked(api, assign, tablet, line, pylons):
    inspection = assign("inspection")
    assert list(due(api, line, assigned=False)) == ["survey"]
    assert due(api, line)["inspection"]["assignment_id"] == inspection["id"]
    ok(tablet.post(f"{inspection['url']}/complete", json={"acknowledge_missing": True}))
    assert list(due(api, line, assigned=False)) == ["survey", "inspection"]

    upload(
        tablet,
        *(
            observation(p, 2, datetime.now(UTC).isoformat(), assignment_id=inspection["id"])
            for p in pylons
        ),
    )
    found = due(api, line, within_days=400)
    assert found["survey"]["reason"] == "no_record"
    assert found["inspection"]["last_done_source"] == "assignment"
    assert found["inspection"]["days_overdue"] in (-365, -366)


def test_a_set_date_holds_until_the_next_survey(api, assign, tablet, line, pylons):
    upload(api, *(observation(p, 2, "2010-06-01T10:00:00Z") for p in pylons))
    url = f"/v1/lines/{line['id']}/next-survey"
    ok(api.put(url, json={"due_on": "2090-01-01"}))
    assert "survey" not in due(api, line)
    ok(api.put(url, json={"due_on": None}))
    assert due(api, line)["survey"]["due_on"] == "2015-06-01"
    ok(api.put(url, json={"due_on": "2012-01-01", "reason": "Rot."}))
    found = due(api, line)["survey"]
    assert (found["reason"], found["due_on"]) == ("set_date", "2012-01-01")
    assert "Rot." in found["explanation"]

    survey = assign("survey")
    upload(tablet, *(observation(p, 2, datetime.now(UTC).isoformat()) for p in pylons))
    ok(api.put(url, json={"due_on": "2013-01-01"}))
    ok(tablet.post(f"{survey['url']}/complete"))
    assert due(api, line)["survey"]["due_on"] == "2013-01-01", "It was set after the walk."
    upload(api, *(observation(p, 2, datetime.now(UTC).isoformat()) for p in pylons))
    assert due(api, line) == {}


def test_a_new_line_counts_from_its_year_and_one_without_pylons_is_left_out(api):
    line = make_line(api, installed_year=2020)
    assert due(api, line) == {}
    make_pylon(api, line)
    assert due(api, line, as_of="2019-01-01") == {}
    found = due(api, line, as_of="2025-12-01", within_days=30)["survey"]
    assert (found["reason"], found["due_on"]) == ("new_line", "2025-12-31")
