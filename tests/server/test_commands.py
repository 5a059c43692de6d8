"""What the commands say, above all when something is wrong."""

import json
import socket
import subprocess
import sys
import uuid

import psutil
import pytest
from click.testing import CliRunner

from gridlife.server.cli import main
from gridlife.server.embedded import programs
from tests.support import ok, problem, unique
from tests.support.processes import gridlife

pytestmark = pytest.mark.slow


def refusal(*arguments, **env):
    """What a command prints that must fail before it starts anything; run in this process."""
    unset = {"GRIDLIFE_DATABASE_URL": None, "GRIDLIFE_REDIS_URL": None}
    result = CliRunner().invoke(
        main, [*map(str, arguments)], env=unset | env, catch_exceptions=False
    )
    assert result.exit_code != 0
    return result.output


def complaint(finished):
    assert finished.returncode == 1
    assert "Traceback" not in finished.stderr
    return finished.stderr


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server.getsockname()[1]


def test_help_loads_no_heavy_library():
    code = "import sys, gridlife.server.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"celery", "fastapi", "numpy", "pydantic", "sqlalchemy"} & set(loaded) == set()


def test_the_subjects_load_no_solver_until_it_is_used():
    code = "import sys, gridlife.server.registry; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    slow = ("cluster", "interpolate", "optimize", "sparse.csgraph", "spatial", "stats")
    assert {f"scipy.{name}" for name in slow} & set(loaded) == set()


@pytest.mark.parametrize("command", ["migrate", "api", "worker", "check"])
def test_a_missing_setting_is_named(command):
    assert "GRIDLIFE_DATABASE_URL is not set" in refusal(command)


@pytest.mark.parametrize("url", ["sqlite:///hidden.db", "hidden", "postgresql://u:hidden/@db/x"])
def test_a_malformed_url_is_named_but_not_shown(url):
    message = refusal("migrate", GRIDLIFE_DATABASE_URL=url)
    assert "GRIDLIFE_DATABASE_URL is malformed" in message
    assert "hidden" not in message


def test_a_bad_value_is_named(cluster):
    env = {"GRIDLIFE_DATABASE_URL": cluster.new_database(), "GRIDLIFE_JOB_ATTEMPTS": "many"}
    assert "GRIDLIFE_JOB_ATTEMPTS: " in complaint(gridlife("migrate", **env))


def test_up_refuses_a_busy_port_before_it_writes(tmp_path, busy_port):
    message = refusal("up", "--data-dir", tmp_path / "data", "--port", busy_port)
    assert f"Port {busy_port} on 127.0.0.1 is in use" in message
    assert list(tmp_path.iterdir()) == []


def test_up_names_the_missing_extra(tmp_path, monkeypatch):
    monkeypatch.setattr(programs, "find_spec", lambda name: None)
    assert "`embedded` extra" in refusal("up", "--data-dir", tmp_path / "data")
    assert list(tmp_path.iterdir()) == []


def test_keys_need_a_database_a_name_and_a_known_role(tmp_path):
    assert "Give --data-dir" in refusal("keys", "list")
    assert "holds no Gridlife data" in refusal("keys", "list", "--data-dir", tmp_path)
    assert "NAME" in refusal("keys", "issue", " ", "--role", "reader")
    assert "'planner'" in refusal("keys", "issue", "NIS", "--role", "chief")


def test_a_key_is_issued_listed_and_revoked(stack):
    env = {"GRIDLIFE_DATABASE_URL": stack.database_url}
    name = unique("NIS")
    issued = gridlife("keys", "issue", name, "--role=reader", "--role=integration", **env)
    key = issued.stdout.strip()
    client = stack.client(key)
    id = ok(client.get("/v1/me"))["id"]

    gridlife("keys", "revoke", id, **env)
    problem(client.get("/v1/me"), 401)
    listing = gridlife("keys", "list", **env).stdout
    [row] = [line.split() for line in listing.splitlines() if line.startswith(id)]
    assert row[2:] == ["revoked", "integration,reader", name]
    assert key not in listing
    assert "has the id" in complaint(gridlife("keys", "revoke", uuid.uuid4(), **env))


def test_check_tells_an_empty_database_from_an_absent_one(stack):
    def check(url):
        return complaint(
            gridlife("check", GRIDLIFE_DATABASE_URL=url, GRIDLIFE_REDIS_URL=stack.redis_url)
        )

    assert "Run `gridlife migrate`" in check(stack.postgres.ensure_database(unique("empty")))
    message = check(stack.postgres.url("absent"))
    assert 'database "absent" does not exist' in message
    assert stack.postgres.password not in message


def test_a_worker_keeps_to_one_blas_thread(stack):
    assert psutil.Process(stack.workers[0].pid).environ()["OPENBLAS_NUM_THREADS"] == "1"


def test_openapi_writes_the_contract_and_notices_a_stale_one(tmp_path):
    file = tmp_path / "contract" / "openapi.json"
    run = CliRunner().invoke
    assert run(main, ["openapi", str(file)]).exit_code == 0
    assert "/v1/lines" in json.loads(file.read_bytes())["paths"]
    assert run(main, ["openapi", "--check", str(file)]).exit_code == 0
    file.write_text("{}")
    assert "is stale" in refusal("openapi", "--check", file)
