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
        except RuntimeError:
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

    start = time.perf_counter()
    theirs = by_relife(preventive, failure)
    seconds = time.perf_counter() - start
    difference = np.abs(theirs / solve(WEIBULL, preventive, failure).age - 1)
    agreeing = difference < 1e-4
    print(
        f"relife, Weibull: {1000 * seconds:.0f} ms, {ASSETS - agreeing.sum()} missing or apart; "
        f"the others agree to {difference[agreeing].max(initial=0):.0e}"
    )


if __name__ == "__main__":
    main()
