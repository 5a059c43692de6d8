import os
import signal
import time

import pytest

from gridlife.core.access import rate_limits
from tests.support import ok, problem
from tests.support.waiting import eventually

LIMIT = 100


def statuses(client, count):
    return [client.get("/v1/me").status_code for _ in range(count)]


@pytest.mark.slow
def test_a_caller_is_limited_alone_and_also_while_redis_hangs(guarded):
    busy, other = guarded.client_for("planner"), guarded.client_for("planner")
    os.kill(guarded.valkey.pid, signal.SIGSTOP)
    try:
        assert statuses(busy, LIMIT) == [200] * LIMIT
        refused = busy.post("/v1/lines", json={"name": "Line", "external_id": "over-the-limit"})
    finally:
        os.kill(guarded.valkey.pid, signal.SIGCONT)
    problem(refused, 429, "rate_limited")
    window = int(guarded.env["GRIDLIFE_RATE_WINDOW_SECONDS"])
    assert abs(int(refused.headers["retry-after"]) - -time.time() % window) < 10
    assert ok(other.get("/v1/lines", params={"external_id": "over-the-limit"}))["items"] == []


def test_what_another_process_has_served_counts_too(guarded):
    client = guarded.client_for("reader")
    name = f"caller {ok(client.get('/v1/me'))['id']}"
    elsewhere = rate_limits.Counts(int(guarded.env["GRIDLIFE_RATE_WINDOW_SECONDS"]))
    for _ in range(LIMIT):
        elsewhere.add(name)
    with rate_limits.connect(guarded.redis_url) as redis:
        elsewhere.share(redis)
    served = []
    eventually(lambda: time.sleep(0.1) or served.extend(statuses(client, 1)) or 429 in served)
    assert len(served) < LIMIT / 2


def test_failed_sign_ins_are_limited_but_shut_out_no_neighbour(guarded):
    lost, neighbour, short = guarded.client("x" * 46), guarded.client(), guarded.client("guess")
    for client in (lost, neighbour, short):
        client.headers["X-Forwarded-For"] = "192.0.2.7"
    assert statuses(lost, LIMIT + 1) == [401] * LIMIT + [429]
    problem(refused := short.get("/v1/me"), 429, "too_many_failed_sign_ins")
    assert int(refused.headers["retry-after"]) > 0
    ok(neighbour.get("/v1/me"))
    problem(guarded.client("guess").get("/v1/me"), 401)


def test_the_count_starts_anew_when_retry_after_has_passed(monkeypatch):
    counts, now = rate_limits.Counts(10), 1003.5
    monkeypatch.setattr(rate_limits, "time", type("Clock", (), {"time": lambda: now}))
    assert [counts.add("a"), counts.add("a"), counts.add("b")] == [1, 2, 1]
    now += counts.seconds_left() - 1
    assert counts.of("a") == 2
    now += 1
    assert counts.add("a") == 1
