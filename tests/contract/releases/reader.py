"""Restores a release's backup and reads it through the API: on the day it was made, and decades on.

It is a program of its own, since it sets the service's clock. No worker runs, so nothing changes.
"""

import hashlib
import re
import sys
from datetime import datetime, timedelta
from pathlib import Path

from fastapi.testclient import TestClient

from gridlife.kit import clock
from gridlife.server.app import create_app
from gridlife.server.cli import main
from tests.contract.releases.frozen import load, store

DECADES = timedelta(days=30 * 365)

# Worked out anew for each request, so a later release may better them. They must only open.
COMPUTED = re.compile(
    r"/(condition|stretches|trend|ranking|statistics|exposure|stock|quality|life|progress|download"
    r"|evaluation|proposed-alternatives|fmeca-draft|assessment-candidates|due-lines|open-work"
    r"|work-priorities|risk-library|event-types|current)(\?|$)|^/v1/parameters/[^/]+/[^?]+$"
)
SAME_BYTES = re.compile(r"/content$|^/v1/decisions/[^/]+/basis$")


def set_clock(moment):
    class Stopped(datetime):
        @classmethod
        def now(cls, tz=None):
            return moment.astimezone(tz)

    clock.datetime = Stopped


def answer(api, path):
    response = api.get(path)
    kind = response.headers.get("content-type", "").partition(";")[0]
    found = {"status": response.status_code, "type": kind}
    if not response.is_success:
        return found | {"error": response.text[:500]}
    if SAME_BYTES.search(path):
        return found | {"sha256": hashlib.sha256(response.content).hexdigest()}
    if kind == "text/html":
        return found | {"whole": response.text.rstrip().endswith("</html>")}
    if kind == "application/json" and not COMPUTED.search(path):
        # The shape of a job's inputs is no part of the contract; its report reads them.
        return found | ({} if path.endswith("/inputs") else {"body": response.json()})
    return found | {"whole": bool(response.content)}


def read(backup, asked):
    main(["restore", backup], standalone_mode=False)
    headers = {"Authorization": f"Bearer {asked['key']}"}
    with TestClient(create_app(), headers=headers, raise_server_exceptions=False) as api:
        made = datetime.fromisoformat(asked["made_at"])
        set_clock(made)
        then = {path: answer(api, path) for path in asked["paths"]}
        set_clock(made + DECADES)
        # A job's other files are made of the same inputs and result as its English report.
        again = [path for path in then if not re.search(r"^/v1/jobs/.*(xlsx|=nb|inputs)$", path)]
        later = {path: answer(api, path) for path in again}
    return {"then": then, "later": later}


if __name__ == "__main__":
    store(Path(sys.argv[3]), read(sys.argv[1], load(Path(sys.argv[2]))))
