"""What a command arranges before it starts processes, so that they can be counted."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory

COUNTERS = "PROMETHEUS_MULTIPROC_DIR"
WORKER_NAME = "gridlife-worker-"


@contextmanager
def shared_counters(processes: int) -> Iterator[None]:
    """A scrape reaches one process, which must answer for all. So they count in shared files."""
    if processes == 1:
        yield
        return
    with TemporaryDirectory(prefix="gridlife-metrics-") as directory:
        os.environ[COUNTERS] = directory
        yield


def name_worker() -> None:
    """Postgres shows each connection's name and when it last spoke: a heartbeat at no cost."""
    os.environ["PGAPPNAME"] = WORKER_NAME + secrets.token_hex(6)
