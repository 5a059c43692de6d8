"""Importing a synthetic register from POST to result, beside a bare COPY of the same file.

python -m benchmarks.register_import [COMPONENTS …]
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path
from random import Random

import httpx
import psycopg
from sqlalchemy import make_url

from benchmarks.harness import hardware, peak_memory, running_service
from gridlife.kit.paging import write_cursor

PARTS = {
    "pole": "creosote",
    "crossarm": "steel",
    "insulator": "porcelain",
    "conductor": "feal",
    "foundation": "soil",
}
PYLONS_PER_LINE = 50
HEADINGS = ["line", "pylon", "kind", "material", "installed_year", "latitude", "longitude"]


def write_register(path: Path, components: int) -> None:
    random = Random(1)
    with path.open("w") as file:
        print(*HEADINGS, sep=",", file=file)
        for number in range(components // len(PARTS)):
            line, pylon = divmod(number, PYLONS_PER_LINE)
            position = f"{58 + line * 1e-3 + pylon * 1e-5:.6f},{7 + pylon * 2e-3 + line * 1e-5:.6f}"
            for kind, material in PARTS.items():
                year = random.randint(1950, 2020)
                file.write(f"L{line},{pylon},{kind},{material},{year},{position}\n")


def bare_copy(database: psycopg.Connection, path: Path) -> float:
    """Into a table with no keys, checks or log."""
    database.execute(f"CREATE TABLE bare ({', '.join(f'{name} text' for name in HEADINGS)})")
    start = time.perf_counter()
    with database.cursor().copy("COPY bare FROM STDIN (FORMAT csv, HEADER)") as copy:
        copy.write(path.read_bytes())
    seconds = time.perf_counter() - start
    database.execute("DROP TABLE bare")
    return seconds


def imported(client: httpx.Client, path: Path, count: str, expected: int) -> float:
    start = time.perf_counter()
    with path.open("rb") as file:
        job = client.post("/v1/imports/register", content=file).raise_for_status().json()
    while job["status"] in ("queued", "running"):
        job = client.get(f"/v1/jobs/{job['id']}", params={"wait": 30}).json()
    result = client.get(f"/v1/jobs/{job['id']}/result").raise_for_status().json()
    assert result[count] == expected, result
    return time.perf_counter() - start


def page_milliseconds(client: httpx.Client, database: psycopg.Connection) -> list[float]:
    """The medians for the first and the last page of 1,000, asked for in turn."""
    [(before_last,)] = database.execute(
        "SELECT id FROM components ORDER BY id DESC OFFSET 1000 LIMIT 1"
    )
    pages = [{"limit": 1000}, {"limit": 1000, "cursor": write_cursor([before_last])}]
    times = [
        [client.get("/v1/components", params=page).raise_for_status().elapsed for page in pages]
        for _ in range(9)
    ]
    return [
        1000 * statistics.median(t.total_seconds() for t in each)
        for each in zip(*times, strict=True)
    ]


def measure(components: int) -> float:
    with tempfile.TemporaryDirectory() as directory, running_service() as service:
        path = Path(directory, "register.csv")
        write_register(path, 0)
        imported(service.client, path, "created", 0)  # Waits until the worker has started.
        write_register(path, components)
        url = make_url(service.database_url).set(drivername="postgresql")
        with psycopg.connect(
            url.render_as_string(hide_password=False), autocommit=True
        ) as database:
            copy = bare_copy(database, path)
            with peak_memory([service.api_pid, *service.worker_pids]) as memory:
                seconds = imported(service.client, path, "created", components)
            print(
                f"{components:,} components: {seconds:.1f} s, "
                f"{seconds / copy:.0f} times a bare COPY ({copy:.2f} s); "
                f"largest process {memory.largest_process_mb:.0f} MB, "
                f"API and worker together {memory.total_mb:.0f} MB",
                flush=True,
            )
            first, last = page_milliseconds(service.client, database)
            print(f"  first page {first:.0f} ms, last page {last:.0f} ms", flush=True)
            again = imported(service.client, path, "unchanged", components)
            print(f"  the same file again: {again:.1f} s")
    return seconds


if __name__ == "__main__":
    print(hardware())
    sizes = [int(size) for size in sys.argv[1:]] or [200_000, 2_000_000]
    smallest, *others = map(measure, sizes)
    for size, seconds in zip(sizes[1:], others, strict=True):
        print(f"{size / sizes[0]:g} times as many took {seconds / smallest:.1f} times as long")
