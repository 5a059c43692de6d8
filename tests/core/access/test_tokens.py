import threading
import time
from concurrent.futures import ThreadPoolExecutor

import jwt
import pytest
from pydantic import ValidationError

from gridlife.kit.settings import Settings
from tests.support import ok, problem, unique
from tests.support.assessments import walk_to_early_end
from tests.support.grid import all_items, make_line
from tests.support.waiting import eventually


@pytest.fixture
def me(guarded):
    client = guarded.client("")
    return lambda token: client.get("/v1/me", headers={"Authorization": f"Bearer {token}"})


@pytest.fixture
def admin(guarded):
    return guarded.client_for("admin")


@pytest.mark.slow
def test_roles_come_from_the_mapping_alone(me, provider):
    assert ok(me(provider.token("staff", "admin")))["roles"] == ["planner", "reader"]
    assert ok(me(provider.token(realm_access={"roles": "x field"})))["roles"] == ["inspector"]
    assert ok(me(provider.token(realm_access={"roles": "Grid signers"})))["roles"] == ["approver"]
    for claim in ({"roles": ["admin", {}]}, {"roles": 7}, "staff", None):
        problem(me(provider.token(realm_access=claim)), 403)


@pytest.mark.parametrize(
    ("claims", "reason"),
    [
        ({"exp": 1_600_000_000}, "expired"),
        ({"exp": None}, "`exp`"),
        ({"exp": []}, "malformed"),
        ({"nbf": 9_000_000_000}, "not valid yet"),
        ({"aud": "api://other"}, "audience"),
        ({"aud": None}, "`aud`"),
        ({"iss": "https://other.example"}, "issuer"),
        ({"sub": None}, "`sub`"),
        ({"sub": "a\0b"}, "`sub`"),
    ],
)
def test_a_token_with_a_wrong_claim_is_refused(me, provider, claims, reason):
    assert reason in problem(me(provider.token("staff", **claims)), 401, "invalid_token")["detail"]


def test_only_the_providers_own_asymmetric_signature_counts(me, provider):
    claims, header = provider.claims("staff"), {"kid": provider.kid}
    head, _, signature = provider.token("field").split(".")
    for token in (
        jwt.encode(claims, None, "none", header),
        jwt.encode(claims, provider.published[provider.kid]["n"], "HS256", header),
        provider.token("staff", signed_by=provider.new_key(publish=False)),
        f"{head}.{provider.token('staff').split('.')[1]}.{signature}",
        "eyJ.e30.",
    ):
        problem(me(token), 401, "invalid_token")
    ok(me(jwt.encode(claims, *provider.private[provider.kid])))


def test_tokens_are_off_unless_configured(stack, provider):
    problem(stack.client(provider.token("staff")).get("/v1/me"), 401, "unauthenticated")


@pytest.mark.parametrize(
    "fault", [{"oidc_audience": None}, {"oidc_roles": None}, {"oidc_issuer": "http://id.example"}]
)
def test_half_a_configuration_is_refused(fault):
    whole = {"oidc_issuer": "https://id.example", "oidc_audience": "a", "oidc_roles": '{"a": []}'}
    Settings(database_url="x", **whole)
    with pytest.raises(ValidationError, match=next(iter(fault))):
        Settings(database_url="x", **whole | fault)


@pytest.mark.slow
def test_a_new_key_is_taken_up_and_a_withdrawn_one_dropped(me, provider):
    kid = provider.new_key()
    token = provider.token("staff", kid=kid)
    time.sleep(0.3)
    ok(me(token))
    del provider.published[kid]
    time.sleep(0.6)
    problem(me(token), 401, "invalid_token")


def test_unknown_key_ids_do_not_cause_a_fetch_each(me, provider):
    tokens = [provider.token("staff", kid=provider.new_key(publish=False)) for _ in range(25)]
    before, start = provider.fetches(), time.monotonic()
    with ThreadPoolExecutor(5) as pool:
        assert {answer.status_code for answer in pool.map(me, tokens)} == {401}
    assert provider.fetches() - before <= 1 + (time.monotonic() - start) / 0.3


@pytest.mark.slow
def test_a_provider_that_hangs_or_fails_stops_only_tokens_of_unknown_keys(me, provider, admin):
    known, release = provider.token("staff"), threading.Event()
    ok(me(known))
    time.sleep(0.3)
    new, before = provider.token("staff", kid=provider.new_key()), provider.fetches()
    provider.fault = lambda: (release.wait(30) and 500, {}, b"")
    try:
        with ThreadPoolExecutor(12) as pool:  # More than the API has database connections.
            waiting = [pool.submit(me, new) for _ in range(12)]
            eventually(lambda: provider.fetches() > before)
            ok(admin.get("/v1/lines"))
            ok(me(known))
            assert not any(each.done() for each in waiting)
            release.set()
        for each in waiting:
            problem(each.result(), 503, "identity_provider_unavailable")
            assert each.result().headers["retry-after"] == "1"
        for document in (b"<html>", {"issuer": "https://other.example", "jwks_uri": "/certs"}):
            provider.fault = lambda document=document: (200, {}, document)
            time.sleep(0.3)
            problem(me(new), 503)
            ok(me(known))
    finally:
        provider.fault = None
        time.sleep(0.3)
    ok(me(new))


def test_a_user_is_one_caller_across_tokens(guarded, provider, admin):
    sub, name = unique("sub"), unique("kari")
    first, later = (
        guarded.client(provider.token("staff", sub=sub, preferred_username=claimed))
        for claimed in (name, "renamed")
    )
    request = {"json": {"name": "Line"}, "headers": {"Idempotency-Key": "one"}}
    line = ok(first.post("/v1/lines", **request), 201)
    assert ok(later.post("/v1/lines", **request)) == line
    assert ok(guarded.client(provider.token("staff")).post("/v1/lines", **request)) != line
    (user,) = (user for user in all_items(admin, "/v1/users") if user["subject"] == sub)
    (change,) = all_items(later, "/v1/changes", record_id=line["id"])
    assert (change["actor"], change["actor_id"]) == (name, user["id"])
    assert all_items(later, "/v1/changes", resource="user") == []


def test_a_user_signs_a_decision(guarded, provider, admin):
    url = f"/v1/assessments/{walk_to_early_end(admin)['id']}"
    signer = guarded.client(provider.token("Grid signers"))
    seen = {"If-Match": signer.get(url).headers["etag"]}
    decision = ok(signer.post(f"{url}/decisions", headers=seen), 201)
    who = ok(signer.get("/v1/me"))
    assert (decision["signed_by"], decision["signed_by_id"]) == (who["name"], who["id"])


def test_a_users_assignments_are_closed_to_a_namesake(guarded, provider, admin):
    name = unique("ola")
    ola, namesake = (guarded.client(provider.token("field", preferred_username=name)) for _ in "ab")
    body = {"kind": "patrol", "line_ids": [make_line(admin)["id"]], "due_on": "2099-01-01"}
    problem(admin.post("/v1/assignments", json=body | {"inspector": name}), 422)
    assert all_items(ola, "/v1/assignments") == []
    given = ok(admin.post("/v1/assignments", json=body | {"inspector": name}))
    assert all_items(ola, "/v1/assignments") == [given]
    problem(namesake.get(f"/v1/assignments/{given['id']}"), 404)
    assert ok(ola.post(f"/v1/assignments/{given['id']}/complete"))["closed_by"] == name
    as_a_key = guarded.client(provider.token("field", preferred_username="admin"))
    assert ok(as_a_key.get("/v1/me"))["name"] == "admin (2)"
