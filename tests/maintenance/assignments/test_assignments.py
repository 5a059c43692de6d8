import json
import uuid
from datetime import UTC, datetime

import pytest

from tests.support.grid import all_items, make_component, make_pylon, observation, upload
from tests.support.http import ok, problem
from tests.support.waiting import eventually


def now():
    return datetime.now(UTC).isoformat()


def statuses(client, assignment):
    return [p["status"] for p in ok(client.get(f"{assignment['url']}/progress"))["pylons"]]


def mark(pylon, at="2026-06-01T10:00:00Z", **fields):
    return {"pylon_id": pylon["id"], "marked_at": at} | fields


def send(client, assignment, *marks):
    answer = ok(client.post(f"{assignment['url']}/visits", json={"visits": list(marks)}), 200)
    return [result["status"] for result in answer["results"]]


def test_an_inspector_has_only_their_own(api, assign, tablet, new_inspector, line):
    own, other = assign("patrol"), new_inspector()
    assert [a["id"] for a in all_items(tablet, "/v1/assignments")] == [own["id"]]
    assert [a["id"] for a in all_items(api, "/v1/assignments", line_id=line["id"])] == [own["id"]]
    assert all_items(other, "/v1/assignments", inspector=tablet.name) == []
    for path in ("", "/progress", "/download"):
        ok(tablet.get(own["url"] + path))
        problem(other.get(own["url"] + path), 404)
    problem(other.post(f"{own['url']}/complete"), 404)
    problem(other.post(f"{own['url']}/visits", json={"visits": []}), 404)
    problem(tablet.post(f"{own['url']}/cancel"), 403)
    problem(tablet.patch(own["url"], json={}), 403)
    problem(tablet.get("/v1/due-lines"), 403)


def test_a_bad_assignment_is_refused(api, line, tablet):
    good = {"kind": "survey", "line_ids": [line["id"]], "inspector": tablet.name}
    for fault, code in [
        ({"inspector": "nobody"}, "unknown_inspector"),
        ({"line_ids": [str(uuid.uuid4())]}, "unknown_line"),
        ({"line_ids": [line["id"]] * 2}, "invalid_request"),
        ({"line_ids": []}, "invalid_request"),
    ]:
        body = good | {"due_on": "2030-01-01"} | fault
        problem(api.post("/v1/assignments", json=body), 422, code)


def test_a_survey_needs_a_grade_for_each_component(api, assign, tablet, pylons):
    survey = assign("survey")
    a, b, c, d, e = pylons
    make_component(api, b, kind="insulator", material="glass")
    upload(
        tablet,
        observation(None, 2, now(), component_id=a["pole"]["id"], assignment_id=survey["id"]),
        observation(b, 2, now()),
        observation(c, 2),  # Made long before the assignment.
        observation(c, 2, "2019-06-01T00:00:00Z", assignment_id=survey["id"]),
        observation(d, 2, "2150-01-01T00:00:00Z", assignment_id=survey["id"]),
    )
    send(tablet, survey, mark(e, outcome="skipped", reason="Flooded"))
    progress = ok(tablet.get(f"{survey['url']}/progress"))
    assert statuses(tablet, survey) == ["done", "started", "pending", "pending", "skipped"]
    assert [progress[n] for n in ("total", "done", "started", "pending")] == [5, 1, 1, 2]
    assert progress["pylons"][4]["skip_reason"] == "Flooded"
    assert [warning["code"] for warning in progress["warnings"]] == ["held_observations"]

    refusal = problem(tablet.post(f"{survey['url']}/complete"), 409, "assignment_incomplete")
    assert "3 of 5" in refusal["detail"]
    first = refusal["errors"][0]["message"]
    assert b["external_id"] in first
    assert "insulator" in first

    done = ok(tablet.post(f"{survey['url']}/complete", json={"acknowledge_missing": True}))
    assert (done["status"], done["closed_by"]) == ("completed", tablet.name)
    assert ok(tablet.post(f"{survey['url']}/complete")) == done
    upload(tablet, observation(c, 3, now(), assignment_id=survey["id"]))
    assert statuses(tablet, survey)[2] == "done"
    problem(api.post(f"{survey['url']}/cancel"), 409, "assignment_completed")


def test_progress_follows_a_correction_to_another_pylon(api, assign, tablet, pylons):
    survey = assign("survey")
    wrong = observation(pylons[0], 2, now(), assignment_id=survey["id"])
    upload(tablet, wrong)
    upload(api, observation(pylons[1], 2, corrects_id=wrong["id"]))
    assert statuses(tablet, survey)[:2] == ["pending", "done"]


def test_marks_may_come_in_any_order_and_beside_bad_ones(api, assign, tablet, pylons):
    patrol = assign("patrol")
    a, b, c = pylons[:3]
    skipped = {"at": "2026-05-01T10:00:00Z", "outcome": "skipped", "reason": "Bull"}
    bad = [mark(c, outcome="skipped"), mark(make_pylon(api)), mark(c, reason="\0"), 7]
    results = send(tablet, patrol, mark(a), *bad, mark(b, **skipped))
    assert results == ["recorded", *["rejected"] * 4, "recorded"]
    assert statuses(tablet, patrol)[:3] == ["done", "skipped", "pending"]
    send(tablet, patrol, mark(a, **skipped), mark(b), mark(b))
    assert statuses(tablet, patrol)[:3] == ["done", "done", "pending"]
    send(tablet, patrol, *map(mark, pylons))
    wrong_clock = {"completed_at": "2150-01-01T00:00:00Z"}
    done = ok(tablet.post(f"{patrol['url']}/complete", json=wrong_clock))
    assert datetime.fromisoformat(done["completed_at"]) <= datetime.now(UTC)


def test_handing_over_keeps_the_progress(api, assign, tablet, new_inspector, pylons):
    inspection, other = assign("inspection"), new_inspector()
    url = inspection["url"]
    upload(tablet, observation(pylons[0], 2, now()))
    problem(api.patch(url, json={"inspector": other.name}, headers={"If-Match": '"9"'}), 412)
    ok(api.patch(url, json={"inspector": other.name}))
    send(tablet, inspection, mark(pylons[1]))
    assert statuses(other, inspection)[:3] == ["done", "done", "pending"]
    problem(tablet.get(f"{url}/download"), 404)
    cancelled = ok(api.post(f"{url}/cancel", json={"remark": "Rebuilt"}))
    assert ok(api.post(f"{url}/cancel")) == cancelled
    problem(other.post(f"{url}/complete"), 409, "assignment_cancelled")


@pytest.mark.slow
def test_subscribers_are_told(api, assign, tablet, new_peer):
    peer = new_peer()
    body = {"name": tablet.name, "url": peer.url, "event_types": ["assignment.*"]}
    webhook = ok(api.post("/v1/webhooks", json=body), 201)
    late = assign("patrol", due_on="2020-01-01")
    assert [a["id"] for a in all_items(tablet, "/v1/assignments", overdue=True)] == [late["id"]]

    def told():
        events = [json.loads(call.body) for call in peer.calls]
        return sorted(event["type"] for event in events if event["data"]["id"] == late["id"])

    eventually(lambda: "assignment.overdue" in told())
    for _ in range(2):
        ok(tablet.post(f"{late['url']}/complete"))
    eventually(lambda: "assignment.completed" in told())
    ok(api.delete(f"/v1/webhooks/{webhook['id']}"))
    assert told() == ["assignment.completed", "assignment.created", "assignment.overdue"]


def test_a_mark_from_the_future_cannot_outrank_later_ones(assign, tablet, pylons):
    patrol = assign("patrol")
    ahead = mark(pylons[0], "2136-01-01T00:00:00Z", outcome="skipped", reason="Flooded")
    assert send(tablet, patrol, ahead, mark(pylons[0], now())) == ["rejected", "recorded"]
    assert statuses(tablet, patrol)[0] == "done"
