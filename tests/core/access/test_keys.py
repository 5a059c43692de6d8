import pytest
from sqlalchemy import text

from tests.support import ok, problem, unique
from tests.support.grid import all_items, make_pylon, observation, upload


@pytest.mark.parametrize("key", ["", "wrong"])
def test_a_request_without_a_valid_key_is_refused_before_its_body_is_read(stack, key):
    answer = stack.client(key).post("/v1/lines", content="{")
    problem(answer, 401, "unauthenticated")
    assert answer.headers["www-authenticate"] == "Bearer"


def test_a_revoked_key_stops_working_at_once(api, stack):
    issued = ok(api.post("/v1/api-keys", json={"name": "NIS", "roles": ["reader"]}), 201)
    nis = stack.client(issued["key"])
    ok(nis.get("/v1/lines"))
    assert ok(api.post(f"/v1/api-keys/{issued['id']}/revoke"))["revoked_at"]
    problem(nis.get("/v1/lines"), 401)


def test_a_secret_is_shown_once_and_stored_nowhere(api, db):
    request = {
        "json": {"name": "x", "roles": ["admin"]},
        "headers": {"Idempotency-Key": unique("k")},
    }
    issued = ok(api.post("/v1/api-keys", **request))
    assert ok(api.post("/v1/api-keys", **request)) == issued | {"key": None}
    assert "key" not in ok(api.get(f"/v1/api-keys/{issued['id']}"))
    for table in ("api_keys", "idempotency_keys", "changes"):
        stored = "".join(db.scalars(text(f"SELECT t::text FROM {table} t")))
        assert issued["key"] not in stored
        assert issued["key"].encode().hex() not in stored


def test_roles_open_only_their_own_routes(api, client_for):
    reader, inspector, planner = (client_for(r) for r in ("reader", "inspector", "planner"))
    ok(reader.get("/v1/lines"))
    assert "planner" in problem(reader.post("/v1/lines", json={}), 403, "forbidden")["detail"]
    problem(reader.post("/v1/observations", json={"observations": []}), 403)
    assert upload(inspector, observation(make_pylon(planner), 2)) == ["created"]
    problem(inspector.get("/v1/lines"), 403)
    problem(planner.get("/v1/api-keys"), 403)
    assert all_items(planner, "/v1/changes", resource="api_key") == []
    assert all_items(api, "/v1/changes", resource="api_key")
