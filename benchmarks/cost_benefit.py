"""The cost-benefit simulation beside a plain NumPy one, and through the real service.

python -m benchmarks.cost_benefit [--engine-only]
"""

import argparse
import os
import statistics
import time
from collections import Counter

# As in a worker. It must be set before NumPy is loaded.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

from benchmarks.harness import hardware, peak_memory, running_service
from gridlife.engine import expectation, renewal, simulation
from gridlife.engine.grading import Condition
from gridlife.lifetimes.components import AnalysedComponent
from gridlife.lifetimes.models.parameters import DEFAULT_BANDS, DEFAULT_MODELS
from gridlife.renewal.cost_benefit import run
from gridlife.renewal.cost_benefit.inputs import AnalysedLine, CostBenefitInputs
from gridlife.renewal.cost_benefit.request import CostBenefitRequest
from gridlife.renewal.cost_benefit.study import prepare
from gridlife.server.examples import skrastadvarden

ITERATIONS = 10_000
PLAIN_CHUNK_DRAWS = 2**15
"""The baseline works on this many components × iterations at a time, to stay in the cache."""


def short_line():
    return skrastadvarden.request() | {"method": "standard"}


def long_line():
    """Synthetic: 500 pylons in ten stretches of different age, graded like Skråstadvarden."""
    rng = np.random.default_rng(0)
    rows = Counter(
        (kind, material, 52 + 2 * (pylon // 50), int(rng.choice(skrastadvarden.GRADES[kind])))
        for pylon in range(500)
        for kind, material in skrastadvarden.MATERIALS.items()
    )
    components = [
        {"kind": kind, "material": material, "age_years": age, "grade": grade, "count": count}
        for (kind, material, age, grade), count in rows.items()
    ]
    request = short_line() | {"line": {"length_km": 30.5, "components": components}}
    for alternative in request["alternatives"]:
        alternative["investment"] *= 25
    return request


def frozen(body):
    request = CostBenefitRequest.model_validate(body)
    return CostBenefitInputs(
        **request.model_dump(include={"method", "economics", "operation", "alternatives"}),
        line=AnalysedLine(length_km=request.line.length_km),
        components=[AnalysedComponent(**dict(row)) for row in request.line.components],
        lifetime_models=DEFAULT_MODELS,
        grade_bands=DEFAULT_BANDS,
        parameters=[],
        iterations=request.iterations,
        seed=request.seed,
        warnings=[],
    )


def plain_totals(case, iterations):
    """The baseline: a lifetime and a duration for each component, alternative and iteration.

    It is vectorised, draws again only for those that failed, and gives present values alone,
    where the engine also keeps each iteration's yearly costs.
    """
    rng = np.random.default_rng(1)
    horizon, outage = case.discounting.horizon, case.wear_outage
    weights = np.append(case.discounting.weights, 0.0)
    totals = np.empty((len(case.options), iterations))
    for index, option in enumerate(case.options):
        figure = {name: case.means[source] for name, source in option.inputs.items()}
        shape, new_scale, scale, age = _each_component(case, index)
        spent = (age / scale) ** shape

        def failure_cost(years, figure=figure):
            hours = outage.scale * rng.weibull(outage.shape, years.shape)
            cost = (
                hours * (figure["interruption_cost_per_hour"] + figure["repair_cost_per_hour"])
                + np.minimum(hours, figure["switching_minutes"] / 60)
                * figure["upstream_cost_per_hour"]
                + figure["material_cost_per_failure"]
            )
            return cost * weights[np.minimum(years, horizon).astype(int)]

        step = max(1, PLAIN_CHUNK_DRAWS // len(age))
        for start in range(0, iterations, step):
            count = min(step, iterations - start)
            exposure = spent + rng.standard_exponential((count, len(age)))
            years = scale * exposure ** (1 / shape) - age
            total = failure_cost(years).sum(axis=1)
            row, column = np.nonzero(years < horizon)
            years = years[row, column]
            while len(years):
                years = years + new_scale[column] * rng.weibull(shape[column])
                inside = years < horizon
                row, column, years = row[inside], column[inside], years[inside]
                total += np.bincount(row, failure_cost(years), count)
            totals[index, start : start + count] = total
        planned = case.losses(option, case.means) + case.inspections(option, case.means)
        totals[index] += case.discounting.present_value(planned)
        totals[index] += case.net_investment(option, case.means)
    return totals


def _each_component(case, option):
    columns = []
    for stock in case.stocks:
        if option in stock.options:
            curve = stock.lifetime
            aged = case.remaining(curve, stock.condition)
            rows = np.broadcast_arrays(
                curve.shape, curve.scale, curve.scale * aged.stretch, aged.age
            )
            columns.append(np.repeat(rows, stock.count, axis=1))
    return np.hstack(columns)


def engine_totals(case, iterations):
    assert simulation.block_size(case) >= iterations
    return simulation.simulate(case, 1, 0, iterations).total


def timed(*calls, repeats):
    """The median seconds of each call. They take turns, so that a busy spell hits them alike."""
    times = [[] for _ in calls]
    for _ in range(repeats):
        for call, taken in zip(calls, times, strict=True):
            start = time.perf_counter()
            call()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken) for taken in times]


def compare(name, body, repeats):
    inputs = frozen(body)
    case = prepare(inputs).case
    exact = [costs.total for costs in expectation.all_costs(case, expectation.mean_failures(case))]
    for totals in (plain_totals(case, ITERATIONS), engine_totals(case, ITERATIONS)):
        errors = totals.std(axis=1) / np.sqrt(ITERATIONS)
        assert np.all(np.abs(totals.mean(axis=1) - exact) < 4 * errors), "they must agree"
    plain, engine, whole = timed(
        lambda: plain_totals(case, ITERATIONS),
        lambda: engine_totals(case, ITERATIONS),
        lambda: run.run(inputs, lambda done: None),
        repeats=repeats,
    )
    print(
        f"{name}: plain NumPy {plain * 1e3:.0f} ms, engine {engine * 1e3:.1f} ms, "
        f"{plain / engine:.1f} times as fast (target 10); "
        f"with IRRs, tornado and the whole result {whole * 1e3:.0f} ms"
    )


def whole_grid(components=200_000):
    rng = np.random.default_rng(0)
    age = rng.uniform(0, 90, components)
    condition = Condition(age, rng.integers(0, 6, components), age)
    pole, bands = DEFAULT_MODELS.models[-2].lifetime.build(), DEFAULT_BANDS.build()
    (seconds,) = timed(
        lambda: renewal.expected_failures(pole.remaining(condition, bands), pole, 20), repeats=3
    )
    print(f"Exact failures per year of {components:,} different components: {seconds:.2f} s")


def post_to_result(client, body):
    job = client.post("/v1/analyses/cost-benefit", json=body).raise_for_status().json()
    while job["status"] in ("queued", "running"):
        job = client.get(f"/v1/jobs/{job['id']}", params={"wait": 30}).raise_for_status().json()
    return client.get(f"/v1/jobs/{job['id']}/result").raise_for_status().json()


def through_the_service(lines):
    with running_service(workers=2) as service:
        for name, body in lines.items():
            (seconds,) = timed(lambda b=body: post_to_result(service.client, b), repeats=11)
            print(f"{name}: {ITERATIONS:,} iterations, POST to result {seconds:.3f} s (target 0.5)")
        for name, body in lines.items():
            million = body | {"iterations": 1_000_000}
            with peak_memory([service.api_pid, *service.worker_pids]) as peak:
                (seconds,) = timed(lambda b=million: post_to_result(service.client, b), repeats=1)
            print(
                f"{name}: a million iterations on two workers {seconds:.1f} s, "
                f"largest process {peak.largest_process_mb:.0f} MB (target 500)"
            )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine-only", action="store_true", help="start no service")
    arguments = parser.parse_args()
    lines = {"Skråstadvarden": short_line(), "500 pylons": long_line()}
    print(hardware())
    for (name, body), repeats in zip(lines.items(), (21, 5), strict=True):
        compare(name, body, repeats)
    whole_grid()
    if not arguments.engine_only:
        through_the_service(lines)


if __name__ == "__main__":
    main()
