"""Costs without simulation.

Cost is linear in the number of failures and in each uncertain input, and the inputs are
independent. So the mean cost is the cost at the mean failures and the mean inputs. A tariff is not
linear in the duration, and is integrated over its distribution.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.case import Case, Input, Stock
from gridlife.engine.grading import spreadsheet_stretch
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.outages import Duration
from gridlife.engine.renewal import expected_failures

CATEGORIES = ("losses", "interruptions", "operations", "safety", "environment")


@dataclass(frozen=True)
class WearFailures:
    """A row for each option, a column for each year."""

    all: Floats
    outages: Floats


@dataclass(frozen=True)
class OptionCosts:
    yearly: Floats
    """In today's prices: a row for each of `CATEGORIES`, a column for each year."""
    present_values: Floats
    investment: float
    """Net of residual value."""

    @property
    def total(self) -> float:
        return float(self.present_values.sum()) + self.investment


def mean_failures(case: Case) -> WearFailures:
    """The exact mean of what the simulation draws, by either method."""

    def per_component(stock: Stock) -> Floats:
        failures = np.zeros((len(stock.count), case.discounting.horizon))
        for curve in stock.curves:
            remaining = case.remaining(curve, stock.condition)
            failures += expected_failures(remaining, case.successor(curve), failures.shape[1])
        return failures / len(stock.curves)

    return _summed(case, per_component)


def point_estimate_failures(case: Case) -> WearFailures:
    """The old tool's figure: each component fails once, at its mean life less its age."""

    def per_component(stock: Stock) -> Floats:
        stretch = spreadsheet_stretch(stock.condition, case.bands, stock.lifetime.age_at)
        year = np.maximum(np.ceil(stock.lifetime.mean * stretch - stock.condition.age), 1)
        return np.asarray(year[:, None] == case.discounting.years, dtype=np.float64)

    return _summed(case, per_component)


def _summed(case: Case, per_component: Callable[[Stock], Floats]) -> WearFailures:
    shape = (len(case.options), case.discounting.horizon)
    failures = WearFailures(np.zeros(shape), np.zeros(shape))
    for stock in case.stocks:
        yearly = np.einsum("c,cn->n", stock.count, per_component(stock))
        failures.all[list(stock.options)] += yearly
        failures.outages[list(stock.options)] += yearly * stock.outage_share
    return failures


def option_costs(
    case: Case, index: int, failures: WearFailures, values: Mapping[Input, float]
) -> OptionCosts:
    """One option's costs with the given wear failures and input values."""
    option = case.options[index]
    figure = {name: values[source] for name, source in option.inputs.items()}
    switching = figure["switching_minutes"] / 60

    def per_outage(duration: Duration) -> Floats:
        upstream = switching if case.spreadsheet else duration.mean_up_to(switching)
        by_tariff = option.outage_cost.mean(duration, switching) if option.outage_cost else 0.0
        return np.array(
            [
                0.0,
                duration.mean * figure["interruption_cost_per_hour"]
                + upstream * figure["upstream_cost_per_hour"]
                + by_tariff,
                duration.mean * figure["repair_cost_per_hour"],
                figure["safety.probability"] * figure["safety.value"],
                figure["environment.probability"] * figure["environment.value"],
            ]
        )

    random = figure["random_failures_per_year"]
    yearly = np.outer(per_outage(case.wear_outage), failures.outages[index])
    yearly += random * per_outage(case.random_outage)[:, None]
    material = (failures.all[index] + random) * figure["material_cost_per_failure"]
    yearly[CATEGORIES.index("losses")] += case.losses(option, values)
    yearly[CATEGORIES.index("operations")] += material + case.inspections(option, values)
    investment = float(case.net_investment(option, values))
    return OptionCosts(yearly, case.discounting.present_value(yearly), investment)


def all_costs(case: Case, failures: WearFailures) -> list[OptionCosts]:
    """Every option's costs at the inputs' means."""
    return [option_costs(case, index, failures, case.means) for index in range(len(case.options))]


def first_failure_probability(case: Case, years: Floats) -> Floats:
    """P(at least one wear failure by each of `years`), a row for each option."""
    log_survival = np.zeros((len(case.options), len(years)))
    sharing: dict[tuple[Lifetime, ...], list[Stock]] = {}

    def add(total: Floats, stock: Stock, curve: Lifetime) -> None:
        each = case.remaining(curve, stock.condition).log_survival(years)
        total[list(stock.options)] += np.einsum("c,cn->n", stock.count, each)

    for stock in case.stocks:
        if stock.likely:
            sharing.setdefault(stock.likely, []).append(stock)
        else:
            add(log_survival, stock, stock.lifetime)
    # Components that share an uncertain curve are independent only once the curve is given.
    for curves, stocks in sharing.items():
        given = np.zeros((len(curves), *log_survival.shape))
        for total, curve in zip(given, curves, strict=True):
            for stock in stocks:
                add(total, stock, curve)
        with np.errstate(divide="ignore"):
            log_survival += np.log1p(np.expm1(given).mean(axis=0))
    return 0.0 - np.expm1(log_survival)


def first_failure_quantiles(case: Case, probabilities: Floats) -> Floats:
    """In years, a row for each option; NaN beyond the horizon. Good to about 0.1 %."""
    years = np.concatenate([[0.0], np.geomspace(1e-4, case.discounting.horizon, 300)])
    curves = first_failure_probability(case, years)
    return np.array([np.interp(probabilities, curve, years, right=np.nan) for curve in curves])
