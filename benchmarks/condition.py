"""Condition, ranking and candidates on the synthetic grid, beside the grades alone in SQL.

python -m benchmarks.condition [PYLONS]
"""

import sys
import timeit
from functools import partial

from sqlalchemy import func, select

from benchmarks.harness import hardware, running_service
from gridlife.assets.inspections.graded import current_grades
from gridlife.kit import clock
from gridlife.kit.database import connect


def main(pylons: str = "45000") -> None:
    print(hardware())
    with running_service(workers=0) as service:
        url = service.database_url
        service.add_demo_grid(pylons)

        with connect(url).connect() as connection:
            count = select(func.count()).select_from(current_grades(clock.now()))
            seconds = min(timeit.repeat(partial(connection.scalar, count), number=1, repeat=3))
            print(f"baseline, {connection.scalar(count)} grades in SQL: {1000 * seconds:.0f} ms")

        def get(path: str) -> None:
            service.client.get(f"/v1/{path}").raise_for_status()

        lines = service.client.get("/v1/condition/ranking?limit=1000").json()
        longest = max(lines["items"], key=lambda line: line["pylons"])
        print(f"{lines['lines']} lines; the line below has {longest['pylons']} pylons")
        line = f"lines/{longest['line_id']}/condition"
        for path in (
            "condition/ranking",
            f"condition/ranking?municipality={longest['municipality']}",
            "assessment-candidates",
            f"assessment-candidates?municipality={longest['municipality']}",
            line,
            f"{line}/stretches",
            f"{line}/trend?dates=2015-01-01&dates={clock.now().date()}",
        ):
            seconds = min(timeit.repeat(partial(get, path), number=1, repeat=3))
            print(f"{path}: {1000 * seconds:.0f} ms", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
