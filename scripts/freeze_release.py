"""Writes tests/contract/releases/VERSION: what every later release must still answer to.

    .venv/bin/python scripts/freeze_release.py

Run it last before a release. It starts servers of its own, fills them through the API, and writes
nothing unless every table, kind of job and GET route is covered. An argument names another folder.
"""

import re
import secrets
import shutil
import sys
import tempfile
import time
import zipfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

import psycopg

sys.path.insert(0, str(Path(__file__).parents[1]))

from gridlife.kit import clock
from gridlife.server.backup import postgres
from gridlife.server.backup.saving import save
from gridlife.server.registry import JOB_KINDS
from tests.contract.releases import frozen, python_names
from tests.contract.releases.sample import YEAR, Sample, other_system
from tests.support.grid import all_items
from tests.support.http import ok
from tests.support.identity import AUDIENCE, IdentityProvider
from tests.support.peer import Peer
from tests.support.stack import Cluster, RealStack

# The tables that hold rows only while a job is unfinished.
OF_WAITING_JOBS = {"job_steps", "job_file_chunks"}
# Whatever has a result must have these too.
OF_A_RESULT = re.compile(r"^(/v1/jobs/[^/]+)/(report|result\.xlsx).*")
REQUIRED_QUERIES = {"from_date": f"{YEAR - 1}-01-01", "near_latitude": 58.2, "near_longitude": 7.97}


def require(missing, what):
    if missing:
        sys.exit(f"Nothing was written. {what}:\n  " + "\n  ".join(missing))


def wait_for_periodic_tasks(database_url):
    """Reminders, notices and deliveries come from periodic tasks, within seconds."""
    url = database_url.replace("+psycopg", "")
    with psycopg.connect(url, autocommit=True) as connection, connection.cursor() as cursor:
        tables = postgres.tables(cursor).keys() - OF_WAITING_JOBS
        for _ in range(60):
            if all(cursor.execute(f'SELECT FROM "{name}" LIMIT 1').rowcount for name in tables):
                return
            time.sleep(0.25)


@cache
def paths_of(api, route):
    """The route with each `{name}` filled in from the list that it lies under."""
    if not (found := re.fullmatch(r"(.*)/\{(\w+)}([^{]*)", route)):
        return [route]
    above, name, below = found.groups()
    return [
        f"{path}/{value}{below}"
        for path in paths_of(api, above)
        for value in dict.fromkeys(each.get(name, each.get("id")) for each in all_items(api, path))
    ]


def readable(api, contract, faults):
    """Every address under /v1 that has something to give."""
    paths = []
    for route, item in contract["paths"].items():
        if "get" not in item or not route.startswith("/v1/"):
            continue
        given = {x["name"]: x for x in item["get"].get("parameters", []) if x["in"] == "query"}
        query = [
            f"{name}={REQUIRED_QUERIES[name]}" for name in given if given[name].get("required")
        ]
        query += ["limit=1000"] if "cursor" in given else []
        queries = [query, [*query, "lang=nb"]] if "lang" in given else [query]
        tried = [
            f"{path}?{'&'.join(each)}".rstrip("?")
            for path in paths_of(api, route)
            for each in queries
        ]
        statuses = {
            path: api.get(OF_A_RESULT.sub(r"\1/result", path)).status_code for path in tried
        }
        faults += [f"GET {path} fails." for path in tried if statuses[path] >= 500]
        paths += (opened := [path for path in tried if statuses[path] == 200])
        faults += [] if opened else [f"GET {route} has nothing to give: {set(statuses.values())}"]
    return paths


def repack(source, target):
    """The same backup, packed harder."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name), zipfile.ZIP_DEFLATED, compresslevel=9)


def freeze(scratch, out):
    encryption_key = f"synthetic-{secrets.token_hex(16)}"
    with (
        Cluster(scratch / "postgres") as cluster,
        Peer(other_system) as peer,
        IdentityProvider() as provider,
    ):
        env = {
            "GRIDLIFE_OUTBOUND_HOSTS": f"{peer.host},{provider.host}",
            "GRIDLIFE_ENCRYPTION_KEYS": encryption_key,
            "GRIDLIFE_OIDC_ISSUER": provider.issuer,
            "GRIDLIFE_OIDC_AUDIENCE": AUDIENCE,
            "GRIDLIFE_OIDC_ROLES_CLAIM": "realm_access.roles",
            "GRIDLIFE_OIDC_ROLES": '{"signers": ["approver"]}',
        }
        with RealStack(cluster, scratch, env) as stack:
            api = stack.start(concurrency=2).client()
            contract = ok(api.get("/openapi.json"))
            sample = Sample(api, stack.client(provider.token("signers")), contract, peer.url)
            faults = sample.fill()
            wait_for_periodic_tasks(stack.database_url)
            stack.workers[0].kill()
            sample.leave_a_job_waiting()

            finished = {job["kind"] for job in all_items(api, "/v1/jobs", status="succeeded")}
            faults += [
                f"No job of the kind {kind} finished." for kind in JOB_KINDS.keys() - finished
            ]
            paths = readable(api, contract, faults)
            tables = save(stack.database_url, scratch / "backup").tables
            faults += [f"The table {name} is empty." for name in tables if not tables[name].rows]
            require(faults, "tests/contract/releases/sample.py does not cover the service")

        repack(scratch / "backup", out / frozen.DATABASE)
        asked = {"key": cluster.admin_key, "encryption_key": encryption_key, "paths": paths}
        asked["made_at"] = clock.now().isoformat()
        url = cluster.postgres.ensure_database("restored")
        read = frozen.read_back(out / frozen.DATABASE, url, asked, scratch)
    failed = {f"{p}: {a}" for day in read.values() for p, a in day.items() if a["status"] != 200}
    require(failed, "After a restore, now or decades on, these do not open")

    frozen.store(out / frozen.ANSWERS, {"asked": asked, "answers": read["then"]})
    frozen.store(out / frozen.CONTRACT, contract)
    frozen.store(out / frozen.INTERFACE, frozen.interface())
    frozen.store(out / frozen.PYTHON_NAMES, python_names.public(contract))
    frozen.store(out / frozen.MIGRATIONS, frozen.migrations())
    return f"{len(tables)} tables, {len(finished)} kinds of job and {len(paths)} answers"


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else frozen.FOLDER / version("gridlife")
    with tempfile.TemporaryDirectory() as scratch:
        (out := Path(scratch) / "release").mkdir()
        summary = freeze(Path(scratch), out)
        shutil.copytree(out, target, dirs_exist_ok=True)
    print(f"Wrote {target}: {summary}.")
