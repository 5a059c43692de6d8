"""A truncated, censored Weibull fit with standard errors, beside relife and lifelines.

python -m benchmarks.lifetime_fit [RECORDS]
"""

import sys
import time

import numpy as np
from lifelines import WeibullFitter
from relife.lifetime_models import Weibull

from benchmarks.harness import hardware
from gridlife.engine.fitting import Fit, Records, fit


def synthetic(size: int) -> Records:
    """Shape 3.5 and scale 80, watched for 20 to 30 years. Ages are unrounded."""
    rng = np.random.default_rng(1)
    entry = np.maximum(rng.uniform(-25, 60, size), 0)
    life = 80 * ((entry / 80) ** 3.5 + rng.exponential(size=size)) ** (1 / 3.5)
    end = entry + rng.uniform(20, 30, size)
    return Records.of(np.minimum(life, end), life < end, entry)


def with_gridlife(data: Records) -> tuple[float, float, float | None]:
    result = fit(Records.of(data.lower, data.failed, data.entry), "weibull")
    assert isinstance(result, Fit)
    shape, scale = result.parameters.values()
    return shape.estimate, scale.estimate, shape.standard_error


def with_relife(data: Records) -> tuple[float, float, float | None]:
    model = Weibull().fit(data.lower, event=data.failed, entry=data.entry)
    shape, rate = model.get_params()
    return shape, 1 / rate, model.fitting_results.covariance_matrix[0, 0] ** 0.5


def with_lifelines(data: Records) -> tuple[float, float, float | None]:
    model = WeibullFitter().fit(data.lower, data.failed, entry=data.entry)
    return model.rho_, model.lambda_, model.summary["se(coef)"]["rho_"]


def main(records: str = "1000000") -> None:
    print(hardware())
    data = synthetic(int(records))
    print(f"{len(data)} records, {data.failures:.0f} failures; best of three")
    best = []
    for run in (with_gridlife, with_relife, with_lifelines):
        seconds = []
        for _ in range(3):
            start = time.perf_counter()
            shape, scale, error = run(data)
            seconds.append(time.perf_counter() - start)
        best.append(min(seconds))
        found = f"shape {shape:.5f} ± {error:.5f}, scale {scale:.4f}"
        print(f"{run.__name__.removeprefix('with_')}: {best[-1]:.3f} s; {found}", flush=True)
    ratio = min(best[1:]) / best[0]
    print(
        f"{ratio:.1f} times as fast as the faster; target 10 {'met' if ratio >= 10 else 'MISSED'}"
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
