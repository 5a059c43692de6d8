import io
import json
import logging
from uuid import UUID, uuid4

import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient
from pydantic import TypeAdapter

from gridlife.kit import logs
from gridlife.kit.problems import answer_errors_with_problems
from gridlife.server.monitoring.requests import observe_requests
from tests.support.http import finish, ok, problem, unique
from tests.support.waiting import eventually

FIT = {"family": "weibull", "records": {"age_years": [10, 20, 30], "failed": [True] * 3}}


def lines(process, request_id):
    written = process.log_path.read_text().split("\n")[:-1]
    return [line for line in map(json.loads, written) if line.get("request_id") == request_id]


@pytest.fixture
def written():
    """What this process has logged through Gridlife's handler."""
    handler, stream = logs.json_handler(), io.StringIO()
    handler.setStream(stream)
    logging.root.addHandler(handler)
    yield lambda: [json.loads(line) for line in stream.getvalue().splitlines()]
    logging.root.removeHandler(handler)
    logging.captureWarnings(False)


def test_a_request_id_follows_into_the_job_and_both_logs(api, stack):
    id = unique("nis")
    answer = api.post("/v1/analyses/lifetime-fit", json=FIT, headers={"X-Request-ID": id})
    job = finish(api, ok(answer, 202))
    assert answer.headers["x-request-id"] == job["request_id"] == id

    eventually(lambda: len(lines(stack.api, id)) == len(lines(stack.workers[0], id)) == 2, 10)
    queued, request = lines(stack.api, id)
    assert (queued["event"], queued["job_id"]) == ("Job queued", job["id"])
    assert (request["route"], request["status"]) == ("/v1/analyses/lifetime-fit", 202)
    assert request["caller_id"]
    step, end = lines(stack.workers[0], id)
    assert (step["event"], step["step"], step["attempt"]) == ("Step started", 0, 1)
    assert (end["event"], end["job_id"]) == ("Job succeeded", job["id"])


@pytest.mark.parametrize("given", ["", "two words", "x" * 129, '"quoted"', b"\xe5"])
def test_a_malformed_id_is_replaced(api, given):
    assert UUID(api.get("/health/live", headers={"X-Request-ID": given}).headers["x-request-id"])


def test_every_problem_names_its_request(api, stack):
    for status, answer in {
        401: stack.client("").get("/v1/lines"),
        404: api.get("/nowhere"),
        405: api.put("/v1/jobs"),
        422: api.get("/v1/lines?limit=none"),
    }.items():
        assert problem(answer, status)["request_id"] == answer.headers["x-request-id"]


def test_no_body_path_query_value_or_key_is_logged(api, stack):
    secret, id = unique("secret"), unique("last")
    api.post("/v1/lines", json={"name": secret, secret: 1})
    api.get(f"/v1/lines/{secret}")
    api.get(f"/{secret}")
    stack.client(secret).get("/v1/lines")
    api.get("/v1/lines", params={"external_id": secret}, headers={"X-Request-ID": id})
    eventually(lambda: lines(stack.api, id), 10)
    log = stack.api.log_path.read_text()
    assert secret not in log
    assert stack.admin_key not in log


def test_an_unforeseen_error_is_logged_by_its_place_without_its_data(written):
    app, secret = FastAPI(), str(uuid4())
    answer_errors_with_problems(app)
    observe_requests(app)

    @app.get("/fails")
    def fails():
        TypeAdapter(int).validate_python(secret)

    answer = TestClient(app).get("/fails")
    id = problem(answer, 500, "internal_error")["request_id"]
    failure, request = (line for line in written() if line.get("request_id") == id)
    assert answer.headers["x-request-id"] == id
    assert failure["exception"][0]["type"].endswith("ValidationError")
    assert any(frame.endswith(" fails") for frame in failure["exception"][0]["stack"])
    assert (request["status"], request["level"]) == (500, "error")
    assert secret[:8] not in json.dumps(failure)


def test_a_librarys_line_loses_credentials_and_query_values(written):
    logging.getLogger("library").warning(
        "redis://:%s@cache/0 and https://nis/items?key=%s with Bearer %s",
        *["hush"] * 3,
        extra={"data": "hush"},
    )
    [line] = written()
    assert line["event"] == "redis://***@cache/0 and https://nis/items?*** with Bearer ***"
    assert "hush" not in json.dumps(line)
