"""The conventions that every resource keeps, tried on each of the register's."""

import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support import ok, problem, unique
from tests.support.grid import all_items, make_line, make_pylon


@pytest.fixture(params=["lines", "pylons", "components"])
def resource(request, api):
    """A path, and a body that creates a record there."""
    body = {"external_id": unique("id")}
    if request.param == "pylons":
        body["line_id"] = make_line(api)["id"]
    if request.param == "components":
        body |= {"pylon_id": make_pylon(api)["id"], "kind": "pole"}
    return f"/v1/{request.param}", body


@pytest.mark.slow
def test_a_record_is_read_by_id_and_found_by_external_id(api, resource):
    path, body = resource
    created = ok(api.post(path, json=body), 201)
    assert body.items() <= created.items()
    assert created["created_at"].endswith("Z")
    assert ok(api.get(f"{path}/{created['id']}")) == created
    assert all_items(api, path, external_id=body["external_id"]) == [created]
    problem(api.get(f"{path}/{uuid.uuid4()}"), 404, "not_found")


def test_an_external_id_is_used_once(api, resource):
    path, body = resource
    ok(api.post(path, json=body))
    refusal = problem(api.post(path, json=body), 409, "already_exists")
    assert body["external_id"] in refusal["detail"]


def test_an_update_needs_the_current_etag(api, resource):
    path, body = resource
    created = api.post(path, json=body)
    url, first = f"{path}/{ok(created)['id']}", {"If-Match": created.headers["etag"]}
    changed = api.patch(url, json={"installed_year": 1970}, headers=first)
    assert ok(changed)["external_id"] == body["external_id"]
    assert changed.headers["etag"] == api.get(url).headers["etag"] == '"2"'
    problem(api.patch(url, json={"installed_year": 1980}, headers=first), 412)
    problem(api.post(f"{url}/retire", headers=first), 412)
    assert ok(api.patch(url, json={"installed_year": 1970}))["version"] == 2
    assert ok(api.patch(url, json={"installed_year": None}))["installed_year"] is None


def test_a_repeated_request_creates_once(api, resource):
    path, body = resource
    headers = {"Idempotency-Key": unique("key")}
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: api.post(path, json=body, headers=headers), range(4)))
    assert len({ok(answer, 201)["id"] for answer in answers}) == 1
    other = body | {"external_id": unique("id")}
    problem(api.post(path, json=other, headers=headers), 422, "idempotency_key_reused")


def test_a_refused_request_does_not_use_up_its_key(api):
    headers = {"Idempotency-Key": unique("key")}
    problem(api.post("/v1/lines", json={"installed_year": 2199}, headers=headers), 422)
    ok(api.post("/v1/lines", json={"installed_year": 1999}, headers=headers), 201)


def test_every_change_is_logged_with_who_and_when(api, client_for, resource):
    path, body = resource
    planner = client_for("planner")
    record = ok(api.post(path, json=body | {"installed_year": 1960}))
    changed = ok(planner.patch(f"{path}/{record['id']}", json={"installed_year": 1961}))
    ok(api.post(f"{path}/{record['id']}/retire"))
    log = all_items(api, "/v1/changes", record_id=record["id"], limit=2)
    assert [change["action"] for change in log] == ["created", "updated", "retired"]
    assert log[1]["before"] == {"installed_year": 1960}
    assert log[1]["after"] == {"installed_year": 1961}
    assert log[1]["actor"] == ok(planner.get("/v1/me"))["name"]
    assert log[1]["changed_at"] == changed["updated_at"]


def test_pages_hold_each_record_once_in_order_of_creation(api):
    line = make_line(api)
    pylons = [make_pylon(api, line) for _ in range(5)]
    assert all_items(api, "/v1/pylons", line_id=line["id"], limit=2) == pylons
    whole = ok(api.get("/v1/pylons", params={"line_id": line["id"], "limit": 5}))
    assert whole["next_cursor"] is None


@pytest.mark.parametrize(
    ("query", "field"),
    [("limit=1001", "limit"), ("cursor=nonsense", "cursor"), ("line=1", "line")],
)
def test_a_bad_query_is_refused_by_name(api, query, field):
    assert problem(api.get(f"/v1/pylons?{query}"), 422)["errors"][0]["field"] == field


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ('{"lenght_km": 1}', "lenght_km"),
        ('{"length_km": NaN}', "length_km"),
        ('{"length_km": true}', "length_km"),
        ('{"length_km": 1e999}', "length_km"),
        ('{"installed_year": 100000000000000000000}', "installed_year"),
        ('{"attributes": {"a": [Infinity]}}', "attributes"),
        ('{"attributes": {"a": ' + "[" * 20 + "]" * 20 + "}}", "attributes"),
        ('{"name": "a\\u0000b"}', "name"),
        ('{"attributes": {"a": ["\\ud83d"]}}', "attributes.a[0]"),
        ("[]", "body"),
        ("", "body"),
    ],
)
def test_a_bad_body_is_refused_by_field(api, body, field):
    assert problem(api.post("/v1/lines", content=body), 422)["errors"][0]["field"] == field


@pytest.mark.parametrize("body", [b"{", b'{"name": "\xe5"}', b"[" * 100_000])
def test_what_is_not_json_is_refused(api, body):
    problem(api.post("/v1/lines", content=body), 422, "invalid_json")


def test_text_comes_back_as_it_was_sent(api):
    name = "'; DROP TABLE lines; <b>Å</b> 🌲 \\u0000 %s"
    assert make_line(api, name=name)["name"] == name
    problem(api.get("/v1/lines?external_id=a%00b"), 422)


def test_a_body_over_the_limit_is_refused_with_or_without_a_stated_length(api):
    megabyte = b" " * 2**20
    problem(api.post("/v1/lines", content=megabyte * 33), 413, "too_large")
    problem(api.post("/v1/lines", content=(megabyte for _ in range(33))), 413, "too_large")


def test_unknown_routes_and_methods_are_problems(api):
    problem(api.get("/v1/nothing"), 404, "not_found")
    problem(api.delete("/v1/lines"), 405, "method_not_allowed")


def test_health_and_docs_need_no_key_and_no_internet(stack):
    anyone = stack.client("")
    assert ok(anyone.get("/health/live"))["status"] == "ok"
    assert ok(anyone.get("/health/ready"))["status"] == "ok"
    assert "gridlife_jobs" in anyone.get("/metrics").text
    page = anyone.get("/docs").text
    assert "swagger-ui-bundle.js" in page
    assert "://" not in page
    assert '"docExpansion": "none"' in page
    assert anyone.get("/static-offline-docs/swagger-ui-bundle.js").status_code == 200


@pytest.mark.slow
def test_more_clients_than_connections_are_all_served(api):
    with ThreadPoolExecutor(60) as pool:
        statuses = set(pool.map(lambda _: api.get("/v1/lines?limit=1").status_code, range(120)))
    assert statuses == {200}
