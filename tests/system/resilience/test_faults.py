"""Faults on real processes. The tests share one stack, and mend what the last one broke."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import httpx
import psutil
import pytest
from redis import Redis

from tests.support import eventually, ok, problem, unique
from tests.support.grid import all_items, make_component, make_line, make_pylon, observation, upload
from tests.support.stack import Cluster
from tests.system.resilience.rig import MINUTE, Rig, frozen

LEASE = 2
QUICK = {"job_heartbeat_seconds": 0.2, "job_short_seconds": 1, "shutdown_drain_seconds": 1}


@pytest.fixture(scope="module")
def crash_on_defaults(cluster, tmp_path_factory):
    """The slowest recovery there is, on default settings. It runs beside the other tests."""
    with Rig(cluster, tmp_path_factory.mktemp("defaults")) as rig:
        yield rig.start().portfolio("crash")


@pytest.fixture(scope="module")
def own(crash_on_defaults, tmp_path_factory):
    directory = tmp_path_factory.mktemp("faults")
    with (
        Cluster(directory / "postgres") as cluster,
        Rig(cluster, directory, job_lease_seconds=LEASE, **QUICK) as rig,
    ):
        # As in production. Throwaway servers answer before a commit is written.
        rig.sql("ALTER ROLE CURRENT_USER SET synchronous_commit = on")
        yield rig


@pytest.fixture
def rig(own):
    """An API and one worker with one process."""
    own.postgres.start()
    own.valkey.start()
    yield own.start(workers=0 if own.live_workers else 1)
    for runs in own.gates.glob("*.runs"):
        runs.with_suffix(".open").touch()


@pytest.fixture
def idle(own):
    """An API and no worker."""
    for worker in own.live_workers:
        worker.stop()
    own.valkey.start()
    return own.start(workers=0)


@pytest.fixture
def background():
    with ThreadPoolExecutor() as threads:
        yield threads.submit


def test_an_import_whose_process_is_killed_leaves_nothing_and_then_lands_once(rig):
    job = rig.register_import("hold")
    job.held().kill()
    assert job.lines() == []
    job.held(run=2)
    job.succeeds()


def test_a_frozen_process_that_wakes_after_losing_its_job_writes_nothing(rig):
    job = rig.portfolio("hold")
    with frozen(job.held().pid):
        job.succeeds()
        ended = job.read()
    eventually(lambda: "was cancelled or taken over" in rig.live_workers[0].log())
    assert job.read() == ended


def test_short_jobs_pass_long_unsplit_ones_that_fill_every_process(rig):
    long = [rig.register_import("hold"), rig.portfolio("hold")]
    processes = [job.held() for job in long]
    rig.simulation().succeeds()
    assert [job.read()["status"] for job in long] == ["running", "running"]
    assert sum(process.is_running() for process in processes) == 1
    first, second = long if processes[0].is_running() else reversed(long)
    first.succeeds()
    # Giving way has cost it none of its three attempts.
    second.held(run=2).kill()
    second.held(run=3).kill()
    second.succeeds()


def test_two_workers_give_the_result_of_one_though_a_child_or_a_whole_worker_is_killed(rig):
    alone = rig.simulation(400_000).succeeds()
    rig.start_worker(concurrency=1)
    shared = rig.simulation(400_000)
    running = "SELECT 1 FROM job_steps WHERE status = 'running' AND is_part"
    eventually(lambda: len(rig.sql(running)) == 2, 10)
    child = psutil.Process(rig.live_workers[0].pid).children()[0]

    def stopped_in_a_part():
        child.suspend()
        return len(rig.sql(running)) == 2 or child.resume()

    eventually(stopped_in_a_part, 10)
    child.kill()
    assert shared.succeeds() == alone

    job = rig.register_import("hold")
    parent = job.held().ppid()
    [victim] = [worker for worker in rig.live_workers if worker.pid == parent]
    victim.kill()
    job.succeeds()
    assert len(job.runs()) == 2


def test_tablets_sync_and_jobs_are_accepted_at_once_while_redis_hangs_or_is_down(rig):
    pylon = make_pylon(rig.http)
    make_component(rig.http, pylon)
    jobs, seconds = [], []

    def work():
        for grade in (1, 2, 3):
            start = time.monotonic()
            assert upload(rig.http, observation(pylon, grade)) == ["created"]
            jobs.append(rig.register_import())
            seconds.append(time.monotonic() - start)

    with frozen(rig.valkey.pid):
        rig.portfolio().succeeds()
        work()
        assert sorted(seconds)[1] < 2, "They waited for Redis to time out."
        assert "Redis is unreachable" in rig.readiness()
    rig.valkey.kill()
    work()
    assert "Redis is unreachable" in rig.readiness()
    rig.valkey.start()
    for job in jobs:
        job.succeeds()
    assert len(all_items(rig.http, "/v1/observations", pylon_id=pylon["id"])) == 6
    eventually(lambda: rig.readiness() == "ok", MINUTE)

    # The express process alone cannot hold both, so the worker listens to Redis again.
    both = [rig.portfolio("hold"), rig.portfolio("hold")]
    for job in both:
        job.held()
    running = "SELECT 1 FROM job_steps WHERE status = 'running'"
    eventually(lambda: len(rig.sql(running)) == 2, MINUTE)
    for job in both:
        job.succeeds()


def test_a_postgres_crash_loses_no_write_and_no_job(rig):
    importing = rig.register_import("hold")
    importing.held()
    analysing = rig.portfolio("hold")
    analysing.held()
    line = make_line(rig.http)
    rig.postgres.kill()
    refusal = rig.http.post("/v1/lines", json={"external_id": unique("line")})
    problem(refusal, 503)
    assert refusal.headers["retry-after"]
    problem(rig.http.get("/health/ready"), 503)
    ok(rig.http.get("/health/live"))
    time.sleep(LEASE)
    rig.postgres.start()
    assert ok(rig.http.get(f"/v1/lines/{line['id']}")) == line
    analysing.succeeds()
    assert len(analysing.runs()) == 1, "An outage is not the worker's silence."
    importing.succeeds()
    eventually(lambda: rig.readiness() == "ok", MINUTE)


def test_readiness_fails_on_a_database_that_is_silent_or_at_another_version(rig):
    with rig.connect() as holder:
        holder.execute("LOCK alembic_version")
        assert "did not answer" in problem(rig.http.get("/health/ready"), 503)["detail"]
    eventually(lambda: rig.http.get("/health/ready").is_success)
    rig.sql("UPDATE alembic_version SET version_num = 'x' || version_num")
    try:
        assert "gridlife migrate" in problem(rig.http.get("/health/ready"), 503)["detail"]
    finally:
        rig.sql("UPDATE alembic_version SET version_num = substr(version_num, 2)")


def test_writes_cut_off_by_killing_the_api_land_once_when_retried(rig, background):
    pylon = make_pylon(rig.http)
    make_component(rig.http, pylon)
    synced, cut_off = observation(pylon, 2), observation(pylon, 3)

    def create_line(key):
        body, headers = {"name": key}, {"Idempotency-Key": key}
        return ok(rig.http.post("/v1/lines", json=body, headers=headers), 201)

    answered, unanswered = unique("key"), unique("key")
    line = create_line(answered)
    assert upload(rig.http, synced) == ["created"]
    with rig.connect() as holder:
        holder.execute("LOCK lines, observations IN SHARE MODE")
        requests = [background(create_line, unanswered), background(upload, rig.http, cut_off)]
        eventually(lambda: rig.blocked() >= 2)
        rig.api.kill()
        for request in requests:
            assert isinstance(request.exception(), httpx.TransportError)
        rig.api.launch()
        eventually(lambda: rig.blocked() == 0, 10)
    rig.api.wait_until_ready()

    assert create_line(answered) == line
    assert create_line(unanswered) == create_line(unanswered)
    names = [each["name"] for each in all_items(rig.http, "/v1/lines")]
    assert (names.count(answered), names.count(unanswered)) == (1, 1)
    assert upload(rig.http, synced, cut_off) == ["duplicate", "created"]
    assert len(all_items(rig.http, "/v1/observations", pylon_id=pylon["id"])) == 2


def test_on_sigterm_a_worker_finishes_what_it_holds_and_takes_no_more(rig):
    [worker] = rig.live_workers
    held = []
    for _ in ("the pool", "the express process"):
        held.append(rig.portfolio("hold"))
        held[-1].held()
    family = psutil.Process(worker.pid).children(recursive=True)
    os.kill(worker.pid, signal.SIGTERM)
    eventually(lambda: "No worker is alive" in rig.readiness(), 10)
    late = rig.portfolio()
    for job in held:
        assert worker.running
        job.succeeds()
        assert len(job.runs()) == 1
    eventually(lambda: not worker.running, 20)
    assert not any(process.is_running() for process in family)
    assert late.read()["status"] == "queued"


def test_a_new_worker_ends_every_job_that_redis_lost_or_never_got(idle):
    lost, cancelled, broken = idle.simulation(), idle.simulation(), idle.simulation()
    idle.sql("UPDATE job_data SET inputs = '{}' WHERE job_id = %s", broken.accepted["id"])
    before = time.monotonic()
    assert ok(idle.http.get(f"{lost.url}?wait=0.3"))["status"] == "queued"
    assert time.monotonic() - before >= 0.3
    ok(idle.http.post(f"{cancelled.url}/cancel"))
    with Redis.from_url(idle.redis_url) as redis:
        redis.flushall()
    idle.valkey.kill()
    never_sent, crashing = idle.simulation(), idle.register_import("crash")
    # The express process leaves a long job alone, so only a message sent anew can start this one.
    idle.sql("UPDATE job_steps SET is_long = true WHERE job_id = %s", lost.accepted["id"])
    assert ok(idle.http.get("/health/ready"))["status"] == "degraded"
    idle.valkey.start()
    worker = idle.start_worker(concurrency=1, env={"GRIDLIFE_JOB_ATTEMPTS": "1"})

    assert lost.succeeds() == never_sent.succeeds()
    assert cancelled.ended()["started_at"] is None
    assert broken.ended()["error"]["code"] == "internal_error"
    problem(idle.http.get(f"{broken.url}/report"), 409, "job_failed")
    crashing.fails_for_lack_of_a_worker(attempts=1)
    assert crashing.lines() == []
    assert idle.readiness() == "ok"
    worker.kill()
    eventually(lambda: "No worker is alive" in idle.readiness(), 10)


def test_on_sigterm_the_api_says_so_and_answers_its_open_requests(idle, background):
    waiting = background(idle.http.get, f"{idle.portfolio().url}?wait=60")
    with idle.connect() as holder:
        holder.execute("LOCK lines IN SHARE MODE")
        writing = background(make_line, idle.http)
        eventually(idle.blocked)
        os.kill(idle.api.pid, signal.SIGTERM)
        eventually(lambda: idle.http.get("/health/ready").json().get("code") == "shutting_down")
        assert ok(waiting.result(10))["status"] == "queued"
        eventually(lambda: "Shutting down" in idle.api.log())
    assert idle.sql("SELECT 1 FROM lines WHERE id = %s", writing.result()["id"])
    eventually(lambda: not idle.api.running, 10)


def test_default_settings_fail_a_job_that_always_crashes_within_a_minute(crash_on_defaults):
    crash_on_defaults.fails_for_lack_of_a_worker(attempts=3)
    assert crash_on_defaults.seconds_taken() < MINUTE
    crash_on_defaults.rig.simulation().succeeds()
