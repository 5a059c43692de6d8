"""Secrets are planted and used, and then looked for in all that Gridlife shows or stores."""

import io
import secrets
import zipfile
from base64 import b64encode

import pytest
from sqlalchemy import create_engine, select, text
from sqlalchemy.orm import Session
from standardwebhooks import Webhook as Verifier

from gridlife.assets.connectors.tables import Connector
from gridlife.core.webhooks.tables import Webhook
from gridlife.kit import encryption
from gridlife.kit.errors import Conflict
from gridlife.kit.settings import Settings
from tests.support.grid import all_items
from tests.support.http import finish, ok, problem
from tests.support.waiting import eventually


def everything_in(engine):
    with engine.connect() as connection:
        tables = text("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
        rows = (text(f"SELECT t::text FROM {name} t") for name in connection.scalars(tables).all())
        return "".join("".join(connection.scalars(each)) for each in rows)


@pytest.fixture
def engine(guarded):
    engine = create_engine(guarded.database_url)
    yield engine
    engine.dispose()


@pytest.mark.slow
def test_no_planted_secret_is_shown_logged_or_stored(guarded, provider, new_peer, engine):
    worker = guarded.start_worker()
    api, shown = guarded.client_for("admin"), []
    planted = {name: secrets.token_hex(20) for name in ("wrong", "basic", "bearer", "query")}
    planted |= {
        "basic, as sent": b64encode(f"nis:{planted['basic']}".encode()).decode(),
        "admin key": guarded.admin_key,
        "key": api.headers["authorization"].split()[1],
        "token": provider.token("staff"),
        "expired token": provider.token("staff", exp=1),
        "database": guarded.postgres.password,
        "redis": guarded.valkey.password,
        "encryption": guarded.env["GRIDLIFE_ENCRYPTION_KEYS"],
    }
    # It repeats what it was sent, as error pages do.
    peer = new_peer(lambda call: (403, {}, {"path": call.path, **call.headers}))

    body = {"name": "NIS", "url": peer.url, "event_types": ["assignment.created"]}
    hook = ok(api.post("/v1/webhooks", json=body, headers={"Idempotency-Key": "hook"}))
    path = f"/v1/webhooks/{hook['id']}"
    rotated = ok(api.post(f"{path}/rotate-secret", headers={"Idempotency-Key": "rotate"}))
    planted |= {"old webhook": hook["secret"][6:], "webhook": rotated["secret"][6:]}
    api.event_hooks["response"] = [lambda answer: shown.append((answer.headers, answer.read()))]
    ok(api.post(f"{path}/ping"))
    call = eventually(lambda: peer.calls)[0]
    for each in (hook, rotated):
        Verifier(each["secret"]).verify(call.body, call.headers)

    source = {"name": "NIS", "url": f"{peer.url}/items", "retries": 0}
    connector = f"/v1/connectors/{ok(api.post('/v1/connectors', json=source))['id']}"
    for credentials, sent in (
        ({"type": "basic", "username": "nis", "password": planted["basic"]}, "basic, as sent"),
        ({"type": "bearer", "token": planted["bearer"]}, "bearer"),
        ({"type": "query", "name": "key", "value": planted["query"]}, "query"),
    ):
        ok(api.patch(connector, json={"credentials": credentials}))
        job = finish(api, ok(api.post(f"{connector}/pulls")))
        assert job["status"] == "failed"
        assert planted[sent] in repr(peer.calls)
        ok(api.get(f"/v1/jobs/{job['id']}/inputs"))

    for mistake in (
        {"credentials": {"type": "bearer", "token": f"{planted['wrong']}\n"}},
        {"credentials": {"type": "bearer", "password": planted["wrong"]}},
        {"credentials": planted["wrong"]},
        {"url": f"http://nis:{planted['wrong']}@{peer.host}"},
        {"url": f"{peer.url}?api_key={planted['wrong']}"},
    ):
        problem(api.post("/v1/connectors", json=source | mistake), 422)
    for name in ("wrong", "token", "expired token"):
        api.get("/v1/me", headers={"Authorization": f"Bearer {planted[name]}"})
    api.get("/v1/lines", params={"access_token": planted["key"]}, headers={"Authorization": ""})
    for listed in ("changes", "api-keys", "users", "webhooks", "connectors", "jobs"):
        all_items(api, f"/v1/{listed}")
    for other in (f"{path}/deliveries", "/metrics", "/v1/exports/register.csv"):
        assert api.get(other).status_code == 200
    workbook = zipfile.ZipFile(io.BytesIO(api.get("/v1/exports/register.xlsx").content))
    shown += map(workbook.read, workbook.namelist())

    before = len(worker.log())
    guarded.valkey.kill()
    api.get("/health/ready")
    eventually(lambda: len(worker.log()) > before)
    worker.kill()
    guarded.valkey.start()

    places = {str(log): log.read_text(errors="replace") for log in guarded.log_paths()}
    places |= {"answers": repr([(dict(s[0]), s[1]) if type(s) is tuple else s for s in shown])}
    places |= {"database": everything_in(engine)}
    assert hook["id"] in places["answers"]
    assert hook["id"] in places["database"]
    leaks = [
        (name, place)
        for name, secret in planted.items()
        for place, content in places.items()
        if secret in content or secret.encode().hex() in content
    ]
    assert leaks == []


def test_stored_secrets_follow_the_first_key(cluster, monkeypatch):
    def use(*keys):
        given = Settings(database_url="x", encryption_keys=",".join(keys))
        monkeypatch.setattr(encryption, "settings", lambda: given)

    def stored():
        return [db.scalar(select(Webhook.secret)), db.scalar(select(Connector.credentials))]

    old, new, plain = "o" * 32, "n" * 32, ["whsec_planted", {"token": "planted"}]
    source = {"mapping": {}, "defaults": {}, "skip_bad_rows": False, "retire_absent": False}
    source |= {"page_size": 1, "timeout_seconds": 1, "retries": 0}
    engine = create_engine(cluster.new_database())
    with Session(engine) as db:
        use()
        db.add(Webhook(name="a", url="a", event_types=[], enabled=False, secret=plain[0]))
        db.add(Connector(name="a", url="a", credentials=plain[1], **source))
        assert stored() == plain
        for keys in ([old], [new, old]):
            use(*keys)
            encryption.reseal(db)
            assert "planted" not in repr(stored())
        use(old)
        encryption.reseal(db)
        with pytest.raises(Conflict, match="GRIDLIFE_ENCRYPTION_KEYS"):
            encryption.unseal(stored()[0])
        use(new)
        assert list(map(encryption.unseal, stored())) == plain
    engine.dispose()
