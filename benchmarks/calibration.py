"""100 calibration replications of 10,000 pipes, from POST to result, beside the naive form.

python -m benchmarks.calibration [PIPES] [NAIVE_REPLICATIONS]
"""

import sys
import time
from typing import Any

import numpy as np

from benchmarks.harness import hardware, running_service
from tests.cohorts.calibration import naive

REPLICATIONS = 100
TARGET_SECONDS = 20


def synthetic(pipes: int) -> dict[str, Any]:
    """Pipes laid over 120 years, and a tenth as many retired since 2000."""
    random = np.random.default_rng(1)

    def pipe(last_year: int) -> dict[str, float]:
        laid = int(random.integers(1900, last_year))
        return {"installed_year": laid, "quantity": round(1 + random.lognormal(4, 0.8), 1)}

    return {
        "first_year": 2020,
        "in_service": [pipe(2020) for _ in range(pipes)],
        "retired": [
            pipe(1985) | {"retired_year": int(random.integers(2000, 2020))}
            for _ in range(pipes // 10)
        ],
        "rates": [{"from_year": 2020, "percent_per_year": 0.8}],
        "replications": REPLICATIONS,
        "seed": 1,
    }


def naive_median_life(body: dict[str, Any], seed: int) -> int:
    ages = [2020 - pipe["installed_year"] for pipe in body["in_service"]]
    lengths = [pipe["quantity"] for pipe in body["in_service"]]
    drawn = naive.retire_all(ages, lengths, lambda year: 0.8, 65, 10, np.random.default_rng(seed))
    recorded = [
        (0, p["retired_year"] - p["installed_year"], p["quantity"]) for p in body["retired"]
    ]
    return int(naive.age_reached_by(0.5, drawn + recorded))


def main(pipes: str = "10000", naive_replications: str = "3") -> None:
    print(hardware())
    body = synthetic(int(pipes))
    with running_service() as service:
        start = time.perf_counter()
        job = service.client.post("/v1/analyses/cohort-calibration", json=body)
        path = f"/v1/jobs/{job.raise_for_status().json()['id']}"
        while service.client.get(path, params={"wait": 60}).json()["status"] in (
            "queued",
            "running",
        ):
            pass
        result = service.client.get(f"{path}/result").raise_for_status().json()
        seconds = time.perf_counter() - start
    verdict = "met" if seconds < TARGET_SECONDS else "MISSED"
    print(f"{REPLICATIONS} replications of {pipes} pipes on one worker process: {seconds:.1f} s")
    print(f"t50 {result['t50_years']}; target {TARGET_SECONDS} s {verdict}", flush=True)
    start = time.perf_counter()
    lives = [naive_median_life(body, seed) for seed in range(int(naive_replications))]
    each = (time.perf_counter() - start) / len(lives)
    print(f"naive: {each:.2f} s a replication, so {each * REPLICATIONS:.0f} s for {REPLICATIONS}")
    print(f"t50 {lives}; the service is {each * REPLICATIONS / seconds:.0f} times as fast")


if __name__ == "__main__":
    main(*sys.argv[1:])
