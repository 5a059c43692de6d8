"""How old assets were when they were retired, and where that put them among those in service.

Ages are whole years: an asset laid in year y is aged 1 at the start of y + 1.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Array = NDArray[Any]


class Band(NamedTuple):
    """Retirements fall between the ages that these percentages of the stock exceed."""

    upper_percent: float
    lower_percent: float


DEFAULT_BAND = Band(65.0, 10.0)


@dataclass(frozen=True)
class Ages:
    """Of retired assets. A figure is None where there are too few of them, or no stock."""

    median_age_years: float | None = None
    mean_age_years: float | None = None
    std_age_years: float | None = None
    position_percent: float | None = None
    upper_points: float | None = None
    lower_points: float | None = None


@dataclass(frozen=True, kw_only=True)
class YearAges(Ages):
    year: int
    in_service_count: int
    in_service_median_age_years: float | None = None
    in_service_mean_age_years: float | None = None
    retired_count: int


def _median(ages: _Array, weights: _Array) -> float:
    """Midway between two ages where they split the weight evenly."""
    order = np.argsort(ages)
    share = np.cumsum(weights[order]) / weights.sum()
    return float(ages[order][np.searchsorted(share, [0.5 - 1e-12, 0.5 + 1e-12])].mean())


def describe(
    retired: _Array, stock: _Array, weights: _Array | None = None, held: _Array | None = None
) -> Ages:
    """Sets the ages of the retired, with `weights`, against those of the stock, with `held`.

    The variance is unbiased whatever the weights' unit; with equal ones its divisor is n - 1.
    """
    if not len(retired):
        return Ages()
    weights = np.ones(len(retired)) if weights is None else weights
    stock_weights = np.ones(len(stock)) if held is None else held
    share, total = weights / weights.sum(), stock_weights.sum()
    mean, std = float(share @ retired), None
    if (freedom := 1 - share @ share) > 1e-12:
        std = float(np.sqrt(share @ (retired - mean) ** 2 / freedom))
    if not total:
        return Ages(_median(retired, weights), mean, std)

    def older(age: float) -> float:
        # A mean of 39.999999999999 must not make those aged 40 older than it.
        return float(100 * stock_weights[stock > age + 1e-9].sum() / total)

    position = older(mean)
    upper = None if std is None else older(mean - std) - position
    lower = None if std is None else position - older(mean + std)
    return Ages(_median(retired, weights), mean, std, position, upper, lower)


def in_service(installed: _Array, retired: _Array, year: int) -> NDArray[np.bool_]:
    """Those standing at the start of the year. `retired` is NaN while in service."""
    return np.asarray((installed < year) & ~(retired < year))


def yearly(
    installed_year: ArrayLike,
    retired_year: ArrayLike | Sequence[int | None],
    years: Iterable[int],
    quantity: ArrayLike | None = None,
) -> list[YearAges]:
    """By count unless `quantity` is given. A retired year is None or NaN while in service."""
    installed, retired = np.asarray(installed_year, float), np.asarray(retired_year, float)
    weights = np.ones(len(installed)) if quantity is None else np.asarray(quantity, float)
    laid, index = np.unique(installed, return_inverse=True)
    rows = []
    for year in years:
        standing, gone = in_service(installed, retired, year), retired == year
        held = np.bincount(index[standing], weights[standing], len(laid))
        ages, count = year - laid, int(standing.sum())
        rows.append(
            YearAges(
                **vars(describe(year - installed[gone], ages, weights[gone], held)),
                year=year,
                in_service_count=count,
                in_service_median_age_years=_median(ages, held) if count else None,
                in_service_mean_age_years=float(ages @ held / held.sum()) if count else None,
                retired_count=int(gone.sum()),
            )
        )
    return rows


def summary(rows: Sequence[Ages]) -> Ages:
    """Each figure's unweighted mean over the years that have it."""
    known = {
        name: [value for row in rows if (value := getattr(row, name)) is not None]
        for name in vars(Ages())
    }
    return Ages(**{name: fmean(values) for name, values in known.items() if values})


def pooled(installed: _Array, retired: _Array, years: Sequence[int], weights: _Array) -> Ages:
    """All the years' retirements as one sample, against the years' stocks taken together."""
    gone = np.isin(retired, years)
    held = np.zeros(int(max(years) - installed.min(initial=max(years))) + 1)
    for year in years:
        standing = in_service(installed, retired, year)
        held += np.bincount((year - installed[standing]).astype(int), weights[standing], len(held))
    return describe((retired - installed)[gone], np.arange(len(held)), weights[gone], held)


def band_of(ages: Ages) -> Band | None:
    """None where the ages have no spread within the stock.

    Years with one retirement count in the position alone, so an end may need holding to 0-100.
    """
    if ages.position_percent is None or ages.upper_points is None or ages.lower_points is None:
        return None
    upper = min(ages.position_percent + ages.upper_points, 100.0)
    lower = max(ages.position_percent - ages.lower_points, 0.0)
    return Band(upper, lower) if lower < upper else None


def holds_backlog(counts: Sequence[int]) -> bool:
    """Whether the first of these yearly retirement counts stands out from the later ones.

    It must be above them all, over twice their median, and further from it than chance explains.
    """
    if len(counts) < 2 or not any(counts[1:]):
        return False
    first, usual = counts[0], float(np.median(counts[1:]))
    return bool(first > max(*counts[1:], 2 * usual, usual + 4 * np.sqrt(usual + 1)))
