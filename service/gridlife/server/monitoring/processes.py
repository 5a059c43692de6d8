"""What `gridlife api` arranges before it starts its processes."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory

COUNTERS = "PROMETHEUS_MULTIPROC_DIR"


@contextmanager
def shared_counters(processes: int) -> Iterator[None]:
    """A scrape reaches one process, which must answer for all. So they count in shared files."""
    if processes == 1:
        yield
        return
    with TemporaryDirectory(prefix="gridlife-metrics-") as directory:
        os.environ[COUNTERS] = directory
        yield
