import json
import threading

import pytest
from sqlalchemy import text
from standardwebhooks import Webhook, WebhookVerificationError

from gridlife.core.webhooks.events import EventType
from tests.support.grid import all_items, make_line, make_pylon, observation, upload
from tests.support.http import finish, ok, problem, unique
from tests.support.waiting import eventually


def create(api, peer, *event_types):
    body = {"name": "NIS", "url": f"{peer.url}/hook", "event_types": event_types or ["job.failed"]}
    hook = ok(api.post("/v1/webhooks", json=body), 201)
    return hook | {"path": f"/v1/webhooks/{hook['id']}"}


@pytest.fixture
def subscribe(api, new_peer):
    hooks = []
    yield lambda *arguments: hooks.append(create(api, *arguments)) or hooks[-1]
    for hook in hooks:
        ok(api.delete(hook["path"]), 204)


def received(peer, hook, count):
    eventually(lambda: len(peer.calls) >= count)
    return [Webhook(hook["secret"]).verify(call.body, call.headers) for call in peer.calls]


def ended(api, hook, status):
    return eventually(lambda: all_items(api, f"{hook['path']}/deliveries", status=status))


def ping(api, hook):
    return ok(api.post(f"{hook['path']}/ping"), 201)


def test_a_transaction_is_one_signed_event_that_points_into_the_feed(api, db, new_peer, subscribe):
    pylon = make_pylon(api)
    peer = new_peer()
    hook = subscribe(peer, "register.*", "observations.changed")
    prefix = unique("æ")
    many = "INSERT INTO lines (external_id) SELECT :prefix || generate_series(1, 500)"
    db.execute(text(many), {"prefix": prefix})
    db.commit()
    upload(api, observation(pylon, 3))
    register, grades = received(peer, hook, 2)
    assert register["type"] == "register.changed"
    assert register["data"]["counts"] == {"line": {"created": 500}}
    assert grades["data"]["counts"] == {"observation": {"created": 1}}
    page = ok(api.get("/v1/changes", params={"cursor": register["data"]["cursor"], "limit": 1}))
    assert page["items"][0]["external_id"] == f"{prefix}1"


def test_a_subject_s_event_is_sent_only_if_its_transaction_commits(db, new_peer, subscribe):
    peer = new_peer()
    hook = subscribe(peer, "*")
    signed = EventType(name="decision.signed", summary="")
    signed.emit(db, number=1)
    db.execute(text("INSERT INTO lines DEFAULT VALUES"))
    db.rollback()
    signed.emit(db, number=2)
    db.commit()
    (event,) = received(peer, hook, 1)
    assert (event["type"], event["data"]) == ("decision.signed", {"number": 2})


def test_failed_and_cancelled_jobs_are_told_of(api, new_peer, subscribe):
    peer, nis = new_peer(), new_peer(lambda call: (404, {}, b""))
    hook = subscribe(peer, "*")
    connector = ok(api.post("/v1/connectors", json={"name": "NIS", "url": nis.url}))
    pulls = f"/v1/connectors/{connector['id']}/pulls"
    failed = finish(api, ok(api.post(pulls)))
    nis.answer = lambda call: (503, {"Retry-After": "60"}, b"")
    cancelled = ok(api.post(f"/v1/jobs/{ok(api.post(pulls))['id']}/cancel"))
    events = received(peer, hook, 2)
    assert [(event["type"], event["data"]["id"]) for event in events] == [
        ("job.failed", failed["id"]),
        ("job.cancelled", cancelled["id"]),
    ]
    assert events[0]["data"]["error"]["code"] == "source_refused"


@pytest.mark.slow
def test_retries_end_in_the_log_and_a_redelivery_keeps_the_id(api, new_peer, subscribe):
    peer = new_peer(lambda call: (500, {"Retry-After": "1"} if len(peer.calls) == 1 else {}, b""))
    hook = subscribe(peer)
    sent = ping(api, hook)
    (failed,) = ended(api, hook, "failed")
    assert [attempt["response_status"] for attempt in failed["attempts"]] == [500] * 3
    assert peer.calls[1].at - peer.calls[0].at >= 1
    peer.answer = lambda call: (200, {}, b"")
    ok(api.post(f"{hook['path']}/deliveries/{sent['id']}/redeliver"))
    assert len(ended(api, hook, "delivered")[0]["attempts"]) == 4
    assert [call.headers["webhook-id"] for call in peer.calls] == [sent["id"]] * 4
    assert received(peer, hook, 4) == [sent["payload"]] * 4


@pytest.mark.slow
def test_a_receiver_that_is_gone_is_paused_and_loses_nothing(api, new_peer, subscribe):
    gone, new = new_peer(lambda call: (410, {}, b"")), new_peer()
    hook = subscribe(gone)
    ping(api, hook)
    eventually(lambda: not ok(api.get(hook["path"]))["enabled"])
    ok(api.patch(hook["path"], json={"url": new.url, "enabled": True}))
    assert received(new, hook, 1) == received(gone, hook, 1)


@pytest.mark.slow
def test_a_secret_is_shown_once_and_overlaps_with_its_successor(api, new_peer, subscribe):
    peer = new_peer()
    first = subscribe(peer)
    second = ok(api.post(f"{first['path']}/rotate-secret"))
    ping(api, first)
    assert received(peer, first, 1) == received(peer, second, 1)
    third = ok(api.post(f"{first['path']}/rotate-secret", json={"overlap_hours": 0}))
    peer.calls.clear()
    ping(api, first)
    received(peer, third, 1)
    with pytest.raises(WebhookVerificationError):
        received(peer, second, 1)
    shown = [all_items(api, "/v1/changes", record_id=first["id"]), all_items(api, "/v1/webhooks")]
    assert all(shown)
    assert "whsec_" not in json.dumps(shown)


def test_bad_subscriptions_are_refused(api, client_for, new_peer, subscribe):
    hook = subscribe(new_peer())
    problem(api.patch(hook["path"], json={"event_types": ["job.done"]}), 422, "unknown_event_type")
    problem(api.patch(hook["path"], json={"url": None}), 422)
    problem(api.patch(hook["path"], json={"url": "/hook"}), 422, "invalid_url")
    reader = client_for("reader")
    problem(reader.get(hook["path"]), 403)
    assert all_items(reader, "/v1/changes", record_id=hook["id"]) == []


def test_two_workers_deliver_once_without_redis_and_past_a_stuck_receiver(new_stack, new_peer):
    release = threading.Event()
    stuck = new_peer(lambda call: release.wait(60) and (204, {}, b""))
    quick, closed = new_peer(), new_peer()
    env = {
        "GRIDLIFE_OUTBOUND_HOSTS": f"{stuck.host},{quick.host}",
        "GRIDLIFE_WEBHOOK_TIMEOUT_SECONDS": 120,
    }
    own = new_stack(workers=2, env=env)
    api = own.client()
    for path, more in (("/v1/webhooks", {"event_types": ["*"]}), ("/v1/connectors", {})):
        refused = api.post(path, json={"name": "NIS", "url": closed.url} | more)
        problem(refused, 422, "host_not_allowed")
    hooks = [create(api, peer, "register.changed") for peer in (stuck, quick)]
    own.valkey.kill()
    for _ in range(20):
        make_line(api)
    received(quick, hooks[1], 20)
    assert len(received(stuck, hooks[0], 1)) == 1
    release.set()
    for peer, hook in zip((stuck, quick), hooks, strict=True):
        received(peer, hook, 20)
        eventually(lambda h=hook: not all_items(api, f"{h['path']}/deliveries", status="pending"))
        assert len({call.body for call in peer.calls}) == len(peer.calls) == 20


def test_a_killed_worker_loses_no_delivery_and_its_pull_tells_only_of_failure(new_stack, new_peer):
    killed = threading.Event()
    receiver = new_peer(lambda call: killed.wait(60) and (204, {}, b""))
    page = {"features": [{"properties": {"line": "L1"}}], "links": [{"rel": "next", "href": "/2"}]}
    nis = new_peer(lambda call: (call.path != "/2" or killed.wait(60)) and (200, {}, page))
    env = {
        "GRIDLIFE_OUTBOUND_HOSTS": f"{receiver.host},{nis.host}",
        "GRIDLIFE_WEBHOOK_TIMEOUT_SECONDS": 2,
        "GRIDLIFE_JOB_HEARTBEAT_SECONDS": 0.2,
        "GRIDLIFE_JOB_LEASE_SECONDS": 1,
        "GRIDLIFE_JOB_ATTEMPTS": 1,
    }
    own = new_stack(env=env)
    api = own.client()
    hook = create(api, receiver, "*")
    ok(api.post("/v1/connectors", json={"name": "NIS", "url": nis.url, "interval_minutes": 60}))
    eventually(lambda: len(nis.calls) == 2)
    sent = ping(api, hook)
    eventually(lambda: receiver.calls)
    own.workers[0].kill()
    killed.set()
    own.start_worker()
    events = received(receiver, hook, 3)
    assert sorted(event["type"] for event in events) == ["job.failed", *["webhook.ping"] * 2]
    assert [call.headers["webhook-id"] for call in receiver.calls].count(sent["id"]) == 2
    assert len(all_items(api, f"{hook['path']}/deliveries")) == 2
    assert all_items(api, "/v1/lines") == []
