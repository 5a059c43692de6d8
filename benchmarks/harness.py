"""What the benchmarks share: a real service, peak memory, and a line that names the hardware."""

import os
import platform
import secrets
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import httpx
import psutil

from gridlife.server.cli.options import usable_cores
from gridlife.server.embedded.service import Service, running

_NO_THROTTLING = {"GRIDLIFE_RATE_LIMIT_REQUESTS": "1000000"}
"""Out of reach rather than off, so that the cost of counting is still measured."""


@dataclass(frozen=True)
class RunningService:
    client: httpx.Client
    """Has the admin key, and takes paths like "/v1/lines"."""
    admin_key: str
    parts: Service

    @property
    def url(self) -> str:
        return self.parts.stack.url

    @property
    def database_url(self) -> str:
        return self.parts.stack.database_url

    @property
    def api_pid(self) -> int:
        return self.parts.stack.api.pid

    @property
    def worker_pids(self) -> list[int]:
        """Each worker's parent process; its children run the jobs."""
        return [worker.pid for worker in self.parts.stack.workers]

    def add_demo_grid(self, pylons: int | str) -> None:
        """Fill the register with the synthetic grid."""
        command = [sys.executable, "-m", "gridlife", "demo-grid", f"--pylons={pylons}"]
        env = os.environ | {"GRIDLIFE_DATABASE_URL": self.database_url}
        subprocess.run(command, env=env, check=True)


@contextmanager
def running_service(
    workers: int = 1,
    *,
    concurrency: int = 1,
    api_processes: int = 1,
    env: Mapping[str, str] | None = None,
) -> Iterator[RunningService]:
    """What `gridlife up` runs, with fsync on, on an empty temporary directory.

    Each of the `workers` has `concurrency` processes that run jobs.
    """
    key = secrets.token_urlsafe(32)
    with (
        tempfile.TemporaryDirectory(prefix="gridlife-benchmark-") as directory,
        running(
            Path(directory),
            workers=workers,
            concurrency=concurrency,
            api_processes=api_processes,
            env={**os.environ, **_NO_THROTTLING, **(env or {}), "GRIDLIFE_ADMIN_KEY": key},
        ) as parts,
        httpx.Client(
            base_url=parts.stack.url,
            headers={"Authorization": f"Bearer {key}"},
            timeout=600,
            trust_env=False,
        ) as client,
    ):
        yield RunningService(client, key, parts)


@dataclass
class PeakMemory:
    """Resident memory at its highest, in MB of a million bytes."""

    largest_process_mb: float = 0.0
    total_mb: float = 0.0
    """Over all the processes at one moment; pages that they share count once for each."""


@contextmanager
def peak_memory(pids: Iterable[int]) -> Iterator[PeakMemory]:
    """Watch these processes and their descendants during the block; read the figures after it.

    Memory is sampled every 0.2 s. On Linux `largest_process_mb` also takes the kernel's
    high-water mark, which misses no peak between samples.
    """
    roots = [psutil.Process(pid) for pid in pids]
    peak = PeakMemory()
    done = threading.Event()

    def family() -> list[psutil.Process]:
        return [member for root in roots for member in (root, *root.children(recursive=True))]

    def sample() -> None:
        with suppress(psutil.NoSuchProcess):
            sizes = [process.memory_info().rss / 1e6 for process in family()]
            peak.largest_process_mb = max(peak.largest_process_mb, *sizes)
            peak.total_mb = max(peak.total_mb, sum(sizes))

    def watch() -> None:
        while not done.wait(0.2):
            sample()

    marked = [process.pid for process in family() if _reset_high_water_mark(process.pid)]
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield peak
    finally:
        done.set()
        watcher.join()
        sample()
        peak.largest_process_mb = max([peak.largest_process_mb, *map(_high_water_mark_mb, marked)])
        peak.total_mb = max(peak.total_mb, peak.largest_process_mb)


def hardware() -> str:
    """For example "AMD EPYC 7R13, 2 cores, 8 GB; Linux x86_64, Python 3.11.7"."""
    processor = _proc_field("/proc/cpuinfo", "model name") or platform.processor()
    cores = usable_cores()
    return (
        f"{processor}, {cores} cores, {psutil.virtual_memory().total / 2**30:.0f} GB; "
        f"{platform.system()} {platform.machine()}, Python {platform.python_version()}"
    )


def _reset_high_water_mark(pid: int) -> bool:
    try:
        Path(f"/proc/{pid}/clear_refs").write_text("5")
    except OSError:
        return False
    return True


def _high_water_mark_mb(pid: int) -> float:
    kibibytes = _proc_field(f"/proc/{pid}/status", "VmHWM") or "0"
    return int(kibibytes.split()[0]) * 1024 / 1e6


def _proc_field(path: str, name: str) -> str | None:
    with suppress(OSError):
        for line in Path(path).read_text().splitlines():
            key, _, value = line.partition(":")
            if key.strip() == name:
                return value.strip()
    return None
