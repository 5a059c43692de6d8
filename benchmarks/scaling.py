"""A large simulation on one worker and on two, from the POST to the result.

python -m benchmarks.scaling [--iterations N] [--rounds N]
"""

import argparse
import statistics
import time
from typing import Any

import httpx

from benchmarks.cost_benefit import long_line
from benchmarks.harness import hardware, running_service

ITERATIONS, WARM_UP_ITERATIONS, TARGET = 1_000_000, 50_000, 1.7


def start_simulation(client: httpx.Client, iterations: int = ITERATIONS) -> str:
    """A cost-benefit analysis of a synthetic line of 500 pylons. Returns the job's id."""
    body = long_line() | {"iterations": iterations, "seed": 1}
    return client.post("/v1/analyses/cost-benefit", json=body).raise_for_status().json()["id"]


def simulate(client: httpx.Client, iterations: int) -> tuple[float, Any]:
    start = time.perf_counter()
    job = f"/v1/jobs/{start_simulation(client, iterations)}"
    for _ in range(10):
        status = client.get(job, params={"wait": 60}).raise_for_status().json()["status"]
        if status not in ("queued", "running"):
            break
    result = client.get(f"{job}/result").raise_for_status().json()
    return time.perf_counter() - start, result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--iterations", type=int, default=ITERATIONS)
    parser.add_argument("--rounds", type=int, default=3)
    given = parser.parse_args()
    print(hardware())
    medians, results = [], []
    with running_service(workers=0) as service:
        for name in ("One worker", "Two workers"):
            service.parts.stack.start_worker()
            simulate(service.client, min(given.iterations, WARM_UP_ITERATIONS))
            runs = [simulate(service.client, given.iterations) for _ in range(given.rounds)]
            seconds = [taken for taken, _ in runs]
            results += [result for _, result in runs]
            medians.append(statistics.median(seconds))
            print(
                f"{name}, {given.iterations:,} iterations: median {medians[-1]:.1f} s "
                f"({min(seconds):.1f} to {max(seconds):.1f})",
                flush=True,
            )
    gain = medians[0] / medians[1]
    print(f"{gain:.2f} times as fast (target {TARGET} {'met' if gain >= TARGET else 'MISSED'})")
    assert all(result == results[0] for result in results), "the results differ"
    print(f"All {len(results)} results are identical")


if __name__ == "__main__":
    main()
