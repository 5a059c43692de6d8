import json
import threading
from base64 import b64encode

import pytest
from sqlalchemy import text

from tests.support.grid import all_items
from tests.support.http import finish, ok, problem
from tests.support.waiting import eventually

pytestmark = pytest.mark.slow

MAPPING = {"line": "LINJE_NR", "pylon": "NR", "component": "id", "installed_year": "AAR"}


def connect(api, nis, **fields):
    body = {"name": "NIS", "url": nis.url, "mapping": MAPPING, "defaults": {"kind": "pole"}}
    connector = ok(api.post("/v1/connectors", json=body | {"retire_absent": True} | fields), 201)
    return f"/v1/connectors/{connector['id']}"


def pull(api, connector, **query):
    job = finish(api, ok(api.post(f"{connector}/pulls", params=query), 202))
    return job["error"] or ok(api.get(f"/v1/jobs/{job['id']}/result"))


def assets(api, nis, what="components"):
    (line,) = all_items(api, "/v1/lines", external_id=nis.line)
    return all_items(api, f"/v1/{what}", line_id=line["id"])


def counts(result):
    return [result[name] for name in ("created", "updated", "unchanged", "retired")]


def second_page(call):
    return call.query.get("offset") == "10"


def test_pulls_keep_the_register_equal_to_the_service(api, nis):
    connector = connect(api, nis)
    assert counts(pull(api, connector, dry_run=True)) == [25, 0, 0, 0]
    first = pull(api, connector)
    assert (counts(first), first["pages"], first["complete"]) == ([25, 0, 0, 0], 3, True)
    pylon = next(each for each in assets(api, nis, "pylons") if each["external_id"] == "007")
    assert (pylon["longitude"], pylon["latitude"]) == (8.007, 58.25)
    assert counts(pull(api, connector)) == [0, 0, 25, 0]
    nis.serve(range(3, 27), year=1961)
    assert counts(pull(api, connector)) == [2, 22, 0, 3]
    stored = {(c["external_id"], c["kind"], c["installed_year"]) for c in assets(api, nis)}
    assert stored == {(f"{nis.line}-{number}", "pole", 1961) for number in range(3, 27)}

    jobs = all_items(api, f"{connector}/pulls")
    assert (len(jobs), jobs[0]["id"]) == (4, ok(api.get(connector))["last_job_id"])
    for shown in ("report?lang=nb", "result.xlsx"):
        assert api.get(f"/v1/jobs/{jobs[0]['id']}/{shown}").status_code == 200


def test_a_pull_that_is_not_whole_retires_nothing(api, nis):
    connector = connect(api, nis, retries=0)
    pull(api, connector)
    before = assets(api, nis)

    def changed(**fields):
        nis.fault = lambda call, answer: answer[2].update(fields) if second_page(call) else None
        return pull(api, connector)

    first_ten = json.loads(nis.file.read_text())["features"][:10]
    for fields in ({"links": []}, {"features": []}, {"features": first_ten}, {"numberMatched": 9}):
        result = changed(**fields)
        assert (result["complete"], result["warnings"][0]["code"]) == (False, "incomplete_pull")
    ok(api.patch(connector, json={"url": f"{nis.url}/items?LINJE_NR=none"}))
    assert changed()["warnings"][0]["code"] == "empty_pull"
    ok(api.patch(connector, json={"url": nis.url}))

    nis.serve(range(25), year=1999)
    for answer, code in [
        ((500, {}, b""), "source_unavailable"),
        ((200, {"Content-Length": "999"}, b'{"features": ['), "source_unavailable"),
        ((200, {}, b"<html>Log in</html>"), "not_features"),
        ((401, {}, b""), "source_refused"),
        ((200, {"Content-Crs": "<crs/EPSG/0/4326>"}, {"features": []}), "other_coordinate_system"),
    ]:
        nis.fault = lambda call, _, answer=answer: answer if second_page(call) else None
        assert pull(api, connector)["code"] == code
    assert assets(api, nis) == before


def test_a_page_is_tried_again_no_sooner_than_asked(api, nis):
    faults = [(429, {"Retry-After": "1"}, b"")]
    nis.fault = lambda call, _: faults.pop() if faults and second_page(call) else None
    connector = connect(api, nis)
    assert pull(api, connector)["created"] == 25
    refused, again = filter(second_page, nis.front.calls)
    assert again.at - refused.at >= 1
    faults.append((503, {"Retry-After": "3600"}, b""))
    assert "3600 s" in pull(api, connector)["detail"]


def test_a_silent_service_times_out(api, nis):
    over = threading.Event()
    nis.fault = lambda *_: over.wait(30) and None
    failure = pull(api, connect(api, nis, timeout_seconds=0.2, retries=0))
    over.set()
    assert "within 0.2 s" in failure["detail"]


@pytest.mark.parametrize(
    ("credentials", "sent"),
    [
        (
            {"type": "basic", "username": "nett", "password": "hush-blåbær"},
            "Basic " + b64encode("nett:hush-blåbær".encode()).decode(),
        ),
        ({"type": "bearer", "token": "hush-1"}, "Bearer hush-1"),
        ({"type": "header", "name": "X-Key", "value": "hush-2"}, "'x-key': 'hush-2'"),
        ({"type": "query", "name": "key", "value": "hush-3"}, "key=hush-3"),
    ],
)
def test_credentials_reach_their_server_and_nothing_else(
    api, stack, nis, new_peer, credentials, sent
):
    other = new_peer(lambda call: (403, {}, b""))
    nis.front.answer = lambda call: (
        200,
        {},
        {"features": [{"id": 1}], "links": [{"rel": "next", "href": other.url + call.path}]},
    )
    connector = connect(api, nis, credentials={"type": "bearer", "token": "hush-0"})
    changed = ok(api.patch(connector, json={"credentials": credentials}))
    assert changed["credentials_type"] == credentials["type"]
    failure = pull(api, connector)
    assert sent in repr(nis.front.calls)
    assert sent not in repr(other.calls[0])
    moved = problem(api.patch(connector, json={"url": other.url}), 422, "credentials_needed")
    inputs = ok(api.get(f"/v1/jobs/{ok(api.get(connector))['last_job_id']}/inputs"))
    log = all_items(api, "/v1/changes", record_id=changed["id"])
    ok(api.delete(connector))
    log += all_items(api, "/v1/changes", record_id=changed["id"])
    logs = [path.read_text(errors="replace") for path in stack.log_paths()]
    assert "hush-" not in repr([changed, failure, moved, inputs, log, logs])


def test_a_schedule_pulls_when_due_and_never_two_at_once(api, db, nis):
    release = threading.Event()
    nis.fault = lambda *_: release.wait(60) and None
    connector = connect(api, nis, interval_minutes=60)
    eventually(lambda: nis.front.calls)
    problem(api.post(f"{connector}/pulls"), 409, "pull_under_way")
    problem(api.delete(connector), 409, "pull_under_way")
    release.set()
    (first,) = all_items(api, f"{connector}/pulls")
    assert finish(api, first)["status"] == "succeeded"
    db.execute(text("UPDATE jobs SET created_at = now() - interval '61 min' WHERE id = :id"), first)
    db.commit()
    second, _ = eventually(lambda: (jobs := all_items(api, f"{connector}/pulls"))[1:] and jobs)
    assert finish(api, second)["status"] == "succeeded"
    ok(api.delete(connector))


def test_a_successful_pull_is_told_to_webhooks(api, nis, new_peer):
    peer = new_peer()
    hook = ok(api.post("/v1/webhooks", json={"name": "x", "url": peer.url, "event_types": ["*"]}))
    pull(api, connect(api, nis))
    eventually(lambda: len(peer.calls) >= 3)
    ok(api.delete(f"/v1/webhooks/{hook['id']}"))
    events = {(event := json.loads(call.body))["type"]: event["data"] for call in peer.calls}
    assert list(events) == ["register.changed", "connector.pulled", "job.succeeded"]
    assert events["register.changed"]["counts"]["component"] == {"created": 25}


def test_bad_settings_are_refused(api, nis):
    connector = connect(api, nis)
    problem(api.patch(connector, json={"mapping": {"year": "AAR"}}), 422, "unknown_column")
    problem(api.patch(connector, json={"page_size": None}), 422)
    token = {"type": "bearer", "token": "hush\r\n"}
    assert "hush" not in repr(problem(api.patch(connector, json={"credentials": token}), 422))


def test_defaults_fill_only_gaps_and_a_mapping_must_fit(api, nis):
    nis.serve(range(3))
    nis.fault = lambda _, answer: answer[2]["features"][0]["properties"].update(Materiale="steel")
    connector = connect(api, nis, defaults={"kind": "pole", "material": "creosote"})
    pull(api, connector)
    assert sorted(c["material"] for c in assets(api, nis)) == ["creosote", "creosote", "steel"]
    ok(api.patch(connector, json={"mapping": MAPPING | {"installed_year": "YEAR"}}))
    assert pull(api, connector)["code"] == "missing_property"
