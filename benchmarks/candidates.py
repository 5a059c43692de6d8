"""The candidate list on the synthetic grid, beside the database's time for the grades alone.

python -m benchmarks.candidates [PYLONS]
"""

import os
import subprocess
import sys
import timeit
from functools import partial

from sqlalchemy import func, select

from benchmarks.harness import hardware, running_service
from gridlife.inspections.graded import current_grades
from gridlife.kit import clock
from gridlife.kit.database import connect


def main(pylons: str = "45000") -> None:
    print(hardware())
    with running_service(workers=0) as service:
        url = service.database_url
        command = [sys.executable, "-m", "gridlife", "demo-grid", "--pylons", pylons]
        subprocess.run(command, env=os.environ | {"GRIDLIFE_DATABASE_URL": url}, check=True)

        with connect(url).connect() as connection:
            count = select(func.count()).select_from(current_grades(clock.now()))
            seconds = min(timeit.repeat(partial(connection.scalar, count), number=1, repeat=3))
            print(f"baseline, {connection.scalar(count)} grades in SQL: {1000 * seconds:.0f} ms")

        def get(query: str) -> None:
            service.client.get(f"/v1/assessment-candidates?{query}").raise_for_status()

        page = service.client.get("/v1/assessment-candidates").raise_for_status().json()
        print(f"{page['total']} of {page['lines_checked']} lines: {page['lines_by_rule']}")
        first = page["items"][0]
        for query in ("", f"municipality={first['municipality']}", f"line_id={first['line_id']}"):
            seconds = min(timeit.repeat(partial(get, query), number=1, repeat=3))
            print(f"{query or 'the whole grid'}: {1000 * seconds:.0f} ms", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
