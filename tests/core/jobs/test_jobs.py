"""The life of a job, on real workers, with the cost-benefit analysis as its work."""

import pytest

from gridlife import __version__
from gridlife.server.examples import skrastadvarden
from tests.support import finish, ok, problem, unique
from tests.support.waiting import eventually


def start(api, iterations=1000, **options):
    body = skrastadvarden.request() | {"method": "standard", "iterations": iterations}
    return ok(api.post("/v1/analyses/cost-benefit", json=body, **options), 202)


def read(api, job):
    return ok(api.get(f"/v1/jobs/{job['id']}"))


def result(api, job):
    assert finish(api, job)["status"] == "succeeded"
    return ok(api.get(f"/v1/jobs/{job['id']}/result"))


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


@pytest.mark.slow
def test_a_running_job_shows_progress_lets_a_short_one_past_and_can_be_cancelled(api):
    long = start(api, 1_000_000)
    problem(api.get(f"/v1/jobs/{long['id']}/result"), 409, "job_not_finished")
    result(api, start(api))
    eventually(lambda: read(api, long)["progress"] > 0)
    assert ok(api.post(f"/v1/jobs/{long['id']}/cancel"))["status"] == "cancelled"
    result(api, start(api))
    assert read(api, long)["status"] == "cancelled"
    problem(api.get(f"/v1/jobs/{long['id']}/result"), 409, "job_cancelled")
