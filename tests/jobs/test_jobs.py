"""The life of a job, on real workers, with the cost-benefit analysis as its work."""

import time

import psutil
import pytest
from redis import Redis
from sqlalchemy import create_engine, text

from gridlife import __version__
from gridlife.examples import skrastadvarden
from tests.support import finish, ok, problem, unique
from tests.support.waiting import eventually

QUICK_RECOVERY = {"GRIDLIFE_JOB_HEARTBEAT_SECONDS": 0.1, "GRIDLIFE_JOB_LEASE_SECONDS": 1.5}


def start(api, iterations=1000, **options):
    body = skrastadvarden.request() | {"method": "standard", "iterations": iterations}
    return ok(api.post("/v1/analyses/cost-benefit", json=body, **options), 202)


def read(api, job):
    return ok(api.get(f"/v1/jobs/{job['id']}"))


def result(api, job):
    assert finish(api, job)["status"] == "succeeded"
    return ok(api.get(f"/v1/jobs/{job['id']}/result"))


def query(stack, sql):
    engine = create_engine(stack.database_url)
    with engine.begin() as connection:
        rows = connection.execute(text(sql)).all()
    engine.dispose()
    return rows


def test_a_job_keeps_what_it_rested_on_and_reruns_to_the_same_result(api):
    job = finish(api, start(api))
    assert (job["status"], job["progress"], job["error"]) == ("succeeded", 1, None)
    assert (job["seed"], job["engine_version"]) == (1, __version__)
    assert {"lifetime-models", "grade-bands"} <= {used["kind"] for used in job["parameters"]}
    again = ok(api.post(f"/v1/jobs/{job['id']}/rerun"), 202)
    assert again["rerun_of_id"] == job["id"]
    assert result(api, again) == result(api, job)
    inputs = [ok(api.get(f"/v1/jobs/{each['id']}/inputs")) for each in (job, again)]
    assert inputs[0] == inputs[1]
    problem(api.post(f"/v1/jobs/{job['id']}/cancel"), 409, "job_finished")


def test_a_repeated_request_starts_one_job(api):
    headers = {"Idempotency-Key": unique("key")}
    assert start(api, headers=headers)["id"] == start(api, headers=headers)["id"]


def test_a_result_comes_as_a_page_and_as_a_spreadsheet(api):
    url = f"/v1/jobs/{finish(api, start(api))['id']}"
    report = api.get(f"{url}/report?lang=nb")
    assert 'lang="nb"' in report.text
    assert "default-src 'none'" in report.headers["content-security-policy"]
    assert api.get(f"{url}/result.xlsx").content.startswith(b"PK")
    problem(api.get(f"{url}/report?lang=sv"), 422)


def test_one_worker_and_two_give_the_same_result(new_stack):
    stack = new_stack(workers=1)
    api = stack.client()
    alone = result(api, start(api, 400_000))
    stack.start_worker(concurrency=1)
    shared = start(api, 400_000)
    eventually(lambda: len(query(stack, "SELECT FROM job_steps WHERE status = 'running'")) == 2, 10)
    assert result(api, shared) == alone


def test_a_running_job_shows_progress_lets_a_short_one_past_and_can_be_cancelled(api):
    long = start(api, 1_000_000)
    problem(api.get(f"/v1/jobs/{long['id']}/result"), 409, "job_not_finished")
    result(api, start(api))
    eventually(lambda: read(api, long)["progress"] > 0)
    assert ok(api.post(f"/v1/jobs/{long['id']}/cancel"))["status"] == "cancelled"
    result(api, start(api))
    assert read(api, long)["status"] == "cancelled"
    problem(api.get(f"/v1/jobs/{long['id']}/result"), 409, "job_cancelled")


def test_jobs_that_the_broker_lost_or_never_got_are_still_done(new_stack):
    stack = new_stack(workers=0, env=QUICK_RECOVERY)
    api = stack.client()
    lost, cancelled = start(api), start(api)
    before = time.monotonic()
    assert ok(api.get(f"/v1/jobs/{lost['id']}?wait=0.3"))["status"] == "queued"
    assert time.monotonic() - before >= 0.3
    ok(api.post(f"/v1/jobs/{cancelled['id']}/cancel"))
    with Redis.from_url(stack.redis_url) as redis:
        redis.flushall()
    stack.valkey.kill()
    never_sent = start(api)
    assert ok(api.get("/health/ready"))["status"] == "degraded"
    stack.valkey.start()
    stack.start_worker(concurrency=1)
    assert result(api, lost) == result(api, never_sent)
    assert read(api, cancelled)["started_at"] is None


@pytest.mark.parametrize(("attempts", "outcome"), [(3, "succeeded"), (1, "failed")])
def test_a_killed_worker_s_step_is_run_again_up_to_the_cap(new_stack, attempts, outcome):
    stack = new_stack(workers=0, env=QUICK_RECOVERY | {"GRIDLIFE_JOB_ATTEMPTS": attempts})
    api = stack.client()
    [child] = psutil.Process(stack.start_worker(concurrency=1).pid).children()
    job = start(api, 400_000)

    def stopped_in_a_step():
        child.suspend()
        if query(stack, "SELECT FROM job_steps WHERE status = 'running' AND progress < 0.5"):
            return True
        return child.resume()

    eventually(stopped_in_a_step)
    child.kill()
    job = finish(api, job)
    assert job["status"] == outcome
    assert (job["error"] or {}).get("code") == {"failed": "worker_lost"}.get(outcome)
    assert query(stack, "SELECT FROM job_steps") == []


def test_a_job_that_raises_fails_with_a_problem(new_stack):
    stack = new_stack(workers=0)
    api = stack.client()
    job = start(api)
    query(stack, "UPDATE job_data SET inputs = '{}' RETURNING 1")
    stack.start_worker(concurrency=1)
    assert finish(api, job)["error"]["code"] == "internal_error"
    problem(api.get(f"/v1/jobs/{job['id']}/report"), 409, "job_failed")
