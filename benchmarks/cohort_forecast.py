"""A 100-year forecast with bands and three strategies over the stored demo grid, beside a loop.

python -m benchmarks.cohort_forecast [PYLONS]
"""

import math
import statistics
import sys
import time
from typing import Any

import httpx
from sqlalchemy import select

from benchmarks.harness import hardware, running_service
from gridlife.assets.register.tables import Component
from gridlife.kit.database import connect
from gridlife.lifetimes.models.families import WeibullLifetime
from gridlife.lifetimes.models.parameters import DEFAULT_MODELS

HORIZON = 100
TARGET_SECONDS = 2
REPEATS = 5
CURVES = {
    (model.kind, model.material): model.lifetime
    for model in DEFAULT_MODELS.models
    if isinstance(model.lifetime, WeibullLifetime)
}
FOUNDATIONS = WeibullLifetime(family="weibull", shape=4, scale_years=90)


def cohort_set() -> dict[str, Any]:
    """A cohort for each shipped curve, and one for the rest. The prices and rates are made up."""
    figures = {"unit": "piece", "unit_cost": 15_000, "crew_hours_per_unit": 8}
    figures |= {
        "failures_per_unit_year": 0.002,
        "new_failures_per_unit_year": 0.0005,
        "failure_growth": 0.015,
    }
    cohorts = [
        {"name": f"{kind} {material}", "rules": [{"kinds": [kind], "materials": [material]}]}
        for kind, material in CURVES
    ]
    rest = {"name": "others", "rules": [{}], "lifetime": FOUNDATIONS.model_dump()}
    return {"name": "Demo grid", "cohorts": [each | figures for each in [*cohorts, rest]]}


def timed(client: httpx.Client, body: dict[str, Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    job = client.post("/v1/analyses/cohort-forecast", json=body).raise_for_status().json()
    client.get(f"/v1/jobs/{job['id']}", params={"wait": 60}).raise_for_status()
    result = client.get(f"/v1/jobs/{job['id']}/result").raise_for_status().json()
    return time.perf_counter() - start, result


def plain_loop(url: str, first_year: int) -> list[float]:
    """The need alone, with no bands or strategies: every component, one year at a time."""
    query = select(Component.kind, Component.material, Component.installed_year, Component.quantity)
    stock: dict[tuple[float, float], list[list[float]]] = {}
    with connect(url).connect() as connection:
        for kind, material, year, quantity in connection.execute(query):
            curve = CURVES.get((kind, material or ""), FOUNDATIONS)
            stock.setdefault((curve.shape, curve.scale_years), []).append([year, quantity])
    need = [0.0] * HORIZON
    for (shape, scale), parts in stock.items():
        for step, year in enumerate(range(first_year, first_year + HORIZON)):
            renewed = 0.0
            for part in parts:
                age = year - part[0]
                due = -part[1] * math.expm1((age / scale) ** shape - ((age + 1) / scale) ** shape)
                part[1] -= due
                renewed += due
            parts.append([year, renewed])
            need[step] += renewed
    return need


def main(pylons: str = "45000") -> None:
    print(hardware())
    with running_service() as service:
        url, client = service.database_url, service.client
        service.add_demo_grid(pylons)
        stored = client.post("/v1/cohort-sets", json=cohort_set()).raise_for_status().json()
        body = {
            "cohort_set_id": stored["id"],
            "horizon_years": HORIZON,
            "repair_cost": 40_000,
            "strategies": [
                {"kind": "follow_curves"},
                {"kind": "do_nothing"},
                {"kind": "capped", "budget_per_year": 1000 * int(pylons)},
            ],
        }
        for label, more in (("with grades", {"use_grades": True}), ("by age", {})):
            runs = [timed(client, body | more) for _ in range(REPEATS)]
            seconds, result = [run[0] for run in runs], runs[0][1]
            median = statistics.median(seconds)
            print(
                f"{label}, {result['totals'][0]['quantity']:.0f} components: {median:.2f} s, "
                f"slowest {max(seconds):.2f} s; "
                f"target {'met' if median < TARGET_SECONDS else 'MISSED'}"
            )
        start = time.perf_counter()
        need = plain_loop(url, result["first_year"])
        elapsed = time.perf_counter() - start
        gap = max(abs(row["need"] / n - 1) for row, n in zip(result["years"], need, strict=True))
        print(f"plain loop, the need alone: {elapsed:.2f} s; largest relative difference {gap:.0e}")


if __name__ == "__main__":
    main(*sys.argv[1:])
