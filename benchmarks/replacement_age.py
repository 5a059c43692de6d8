"""10,000 best replacement ages with different costs, beside relife.

python -m benchmarks.replacement_age
"""

import time
import timeit
import warnings
from functools import partial

import numpy as np
from relife import lifetime_models, policies

from benchmarks.harness import hardware
from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes import Gamma, Herz, Lifetime, States, Weibull
from gridlife.engine.replacement_age import AgeReplacement, Optima

ASSETS = 10_000
TARGET_SECONDS = 0.1
RATE = 0.04
SINGLY = 100
WEIBULL = Weibull(3.466, 81.443)
OTHERS = (
    Gamma(6, 12),
    Herz.from_ages(20, 60, 90),
    States((Gamma(6, 6), Gamma(4, 5), Gamma(4, 2), Gamma(2, 2))),
)


def solve(lifetime: Lifetime, preventive: Floats, failure: Floats) -> Optima:
    return AgeReplacement(lifetime, RATE).optima(preventive, failure)


def by_relife(preventive: Floats, failure: Floats) -> Floats:
    """NaN where it gives no age."""
    policy = policies.AgeReplacementPolicy(
        lifetime_models.Weibull(WEIBULL.shape, 1 / WEIBULL.scale)
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            ages = policy.compute_optimal_ar(discounting_rate=RATE, cf=failure, cp=preventive)
        except (RuntimeError, ValueError):
            return np.full(len(failure), np.nan)
    return np.asarray(ages, dtype=np.float64).reshape(-1)


def main() -> None:
    print(hardware())
    rng = np.random.default_rng(1)
    preventive = rng.uniform(10_000, 50_000, ASSETS)
    failure = preventive * rng.uniform(2, 50, ASSETS)
    for lifetime in (WEIBULL, *OTHERS):
        call = partial(solve, lifetime, preventive, failure)
        seconds = float(np.median(timeit.repeat(call, number=1, repeat=7)))
        best = call()
        # An answer fails if it is no number, or if another age or running to failure is cheaper.
        cost = partial(
            AgeReplacement(lifetime, RATE).annual_cost, preventive=preventive, failure=failure
        )
        rivals = [cost(best.age * factor) for factor in (0.5, 0.999, 1.001, 2, np.inf)]
        failed = int(np.sum(~(best.annual_cost <= np.min(rivals, axis=0) * (1 + 1e-9))))
        verdict = "met" if seconds < TARGET_SECONDS and not failed else "MISSED"
        print(
            f"{type(lifetime).__name__}: {1000 * seconds:.1f} ms, {failed} failed; target {verdict}"
        )

    ours = solve(WEIBULL, preventive, failure).age
    # One asset that relife cannot solve stops its whole call, so some are also sent singly.
    for label, count, size in (("in one call", ASSETS, ASSETS), ("one at a time", SINGLY, 1)):
        calls = [slice(first, first + size) for first in range(0, count, size)]
        start = time.perf_counter()
        theirs = np.concatenate([by_relife(preventive[rows], failure[rows]) for rows in calls])
        seconds = time.perf_counter() - start
        agreeing = int(np.sum(np.abs(theirs / ours[:count] - 1) < 1e-5))
        print(
            f"relife, {count} Weibull {label}: {1000 * seconds:.0f} ms, "
            f"{np.isnan(theirs).sum()} without an answer, {agreeing} within 1e-5 of ours"
        )


if __name__ == "__main__":
    main()
