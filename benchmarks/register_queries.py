"""Lists, statistics and exports on the synthetic grid.

python -m benchmarks.register_queries [PYLONS]
"""

import sys
import time

from sqlalchemy import text

from benchmarks.harness import hardware, peak_memory, running_service
from gridlife.kit.database import connect
from gridlife.kit.paging import write_cursor

NEAR = "near_latitude=58.7&near_longitude=7.7&radius_m=10000"
LISTS = [
    "components?limit=100",
    "components?kind=pole&min_installed_year=1970",
    "components?min_grade=4",
    f"components?{NEAR}",
    "components?bbox=7.5,58.5,7.9,58.9",
    "pylons?grade=5",
    f"pylons?{NEAR}",
    f"lines?{NEAR}",
    "lines?grade=5",
]
WHOLE = [
    "register/statistics",
    "exports/register.geojson?grade=5",
    "exports/register.csv",
    "exports/register.geojson",
    "exports/register.xlsx",
    "exports/observations.csv",
]


def main(pylons: str = "45000") -> None:
    print(hardware())
    with running_service(workers=0) as service:
        url = service.database_url

        def seconds(path: str) -> float:
            start = time.perf_counter()
            service.client.get(f"/v1/{path}", timeout=900).raise_for_status()
            return time.perf_counter() - start

        start = time.perf_counter()
        service.add_demo_grid(pylons)
        print(f"demo-grid: {time.perf_counter() - start:.1f} s")

        with connect(url).connect() as connection:
            last = text("SELECT id FROM components ORDER BY id DESC OFFSET 100 LIMIT 1")
            last_page = f"components?cursor={write_cursor([connection.scalar(last)])}"
        for path in [last_page, *LISTS]:
            name = "components, last page" if path == last_page else path
            print(f"{name}: {1000 * min(seconds(path) for _ in range(3)):.0f} ms", flush=True)
        for path in WHOLE:
            with peak_memory([service.api_pid]) as memory:
                taken = seconds(path)
            print(f"{path}: {taken:.1f} s, {memory.largest_process_mb:.0f} MB", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
