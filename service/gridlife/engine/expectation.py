"""Costs without simulation.

Cost is linear in the number of failures and in each uncertain input, and the inputs are
independent. So the mean cost is the cost at the mean failures and the mean inputs. A tariff is not
linear in the duration, and is integrated over its distribution.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from gridlife.engine.arrays import Floats, Value
from gridlife.engine.case import Case, Consequence, Input, Option, Stock
from gridlife.engine.grading import spreadsheet_stretch
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.money import Discounting
from gridlife.engine.outages import Duration, FixedDuration
from gridlife.engine.renewal import expected_failures

CATEGORIES = ("losses", "interruptions", "operations", "safety", "environment")
_LOSSES, _INTERRUPTIONS, _OPERATIONS = range(3)

FailureCache = dict[Hashable, Floats]
"""Stocks' failures by year since they were put in. For cases with one horizon, method and bands."""


@dataclass(frozen=True)
class WearFailures:
    """A row for each option, a column for each year."""

    all: Floats
    outages: Floats
    typed: Floats
    """Those of the outages that have a failure type, by option, type and year."""


@dataclass(frozen=True)
class OptionCosts:
    yearly: Floats
    """In today's prices: a row for each of `CATEGORIES`, a column for each year."""
    today: Floats
    """Year 0's amount in each of `CATEGORIES`."""
    present_values: Floats
    investments: Floats
    """For each year from 0, in today's prices and net of residual value."""
    investment: float
    """Their present value."""
    failures: Floats
    """Of every cause, in each year."""
    failure_cost: float
    """The part of `total` that they cause."""
    typed_failures: Floats
    """A row for each failure type."""
    typed_costs: Floats
    failure_costs: Floats = field(default_factory=lambda: np.empty((0, 0)))
    """By year, in today's prices: a row for all failures, then one for each failure type."""

    @property
    def total(self) -> float:
        return float(self.present_values.sum()) + self.investment


def mean_failures(case: Case, cache: FailureCache | None = None) -> WearFailures:
    """The exact mean of what the simulation draws, by any method."""
    if case.upkeep:
        # Wearing out is no failure here: upkeep has its own costs.
        by_kind = np.array([case.upkeep.outages(plan) for plan in case.plans])
        kinds, types = case.upkeep.line.kinds, len(case.failure_types)
        shares = np.array([kind.type_shares for kind in kinds]).reshape(len(kinds), types)
        outages = by_kind.sum(axis=1)
        return WearFailures(outages, outages, np.einsum("kt,okn->otn", shares, by_kind))

    def per_component(stock: Stock) -> Floats:
        failures = np.zeros((len(stock.count), case.discounting.horizon))
        for curve in stock.curves:
            remaining = case.remaining(curve, stock.condition)
            failures += expected_failures(remaining, case.successor(curve), failures.shape[1])
        return failures / len(stock.curves)

    return _summed(case, per_component, {} if cache is None else cache)


def point_estimate_failures(case: Case) -> WearFailures:
    """The old tool's figure: each component fails once, at its mean life less its age."""

    def per_component(stock: Stock) -> Floats:
        stretch = spreadsheet_stretch(stock.condition, case.bands, stock.lifetime.age_at)
        year = np.maximum(np.ceil(stock.lifetime.mean * stretch - stock.condition.age), 1)
        return np.asarray(year[:, None] == case.discounting.years, dtype=np.float64)

    return _summed(case, per_component, {})


def _summed(
    case: Case, per_component: Callable[[Stock], Floats], cache: FailureCache
) -> WearFailures:
    options, horizon = len(case.options), case.discounting.horizon
    typed = np.zeros((options, len(case.failure_types), horizon))
    failures = WearFailures(np.zeros((options, horizon)), np.zeros((options, horizon)), typed)
    for stock in case.stocks:
        state = stock.condition
        rows = np.array([stock.count, state.age, state.grade, state.age_when_graded])
        if (key := (stock.curves, rows.tobytes())) not in cache:
            cache[key] = np.einsum("c,cn->n", stock.count, per_component(stock))
        for end, having in stock.options_by_end(horizon).items():
            years, yearly = slice(stock.start, end), cache[key][: end - stock.start]
            failures.all[having, years] += yearly
            failures.outages[having, years] += yearly * stock.outage_share
            if stock.type_shares:
                typed[having, :, years] += np.outer(stock.type_shares, yearly * stock.outage_share)
    return failures


def _per_outage(case: Case, priced: Consequence, duration: Duration | FixedDuration) -> Floats:
    return np.array(_outage_terms(case, priced, duration))


def _outage_terms(
    case: Case, priced: Consequence, duration: Duration | FixedDuration
) -> list[Value]:
    """In each of `CATEGORIES`, without the material."""
    figure, switching = priced.figure, float(priced.figure["switching_minutes"]) / 60
    upstream = switching if case.spreadsheet else duration.mean_up_to(switching)
    by_tariff = priced.tariff.mean(duration, switching) if priced.tariff else 0.0
    return [
        0.0,
        duration.mean * figure["interruption_cost_per_hour"]
        + upstream * figure["upstream_cost_per_hour"]
        + by_tariff
        + priced.per_event,
        duration.mean * figure["repair_cost_per_hour"],
        figure["safety.probability"] * figure["safety.value"],
        figure["environment.probability"] * figure["environment.value"],
    ]


def outage_price(
    case: Case,
    option: Option,
    usual: Duration,
    type_shares: Sequence[float],
    values: Mapping[Input, Value],
) -> Value:
    """The whole mean cost of an outage that is of each failure type with these chances."""
    total: Value = 0.0
    for own, share in zip(
        (None, *case.failure_types), (1 - sum(type_shares), *type_shares), strict=True
    ):
        if share > 0:
            priced = case.consequence(option, own, values)
            terms = _outage_terms(case, priced, (own and own.duration) or usual)
            total = total + share * sum(terms, priced.figure["material_cost_per_failure"])
    return total


def option_costs(
    case: Case, index: int, failures: WearFailures, values: Mapping[Input, float]
) -> OptionCosts:
    """One option's costs with the given wear failures and input values."""
    option, types, money = case.options[index], case.failure_types, case.discounting
    series = np.zeros((1 + len(types), money.horizon)) if option.series is None else option.series
    random = case.random_failures(option, values)
    typed_wear = failures.typed[index] + series[1:]
    typed_random = np.outer([own.random_share for own in types], random)

    # The ordinary failures are those that no type takes.
    added = series[0] - failures.typed[index].sum(axis=0)
    ordinary_random = np.maximum(random - typed_random.sum(axis=0), 0)
    priced = case.consequence(option, None, values)
    outages = np.maximum(failures.outages[index] + added, 0)
    yearly = np.outer(_per_outage(case, priced, case.wear_outage), outages)
    yearly += np.outer(_per_outage(case, priced, case.random_outage), ordinary_random)
    repairs = np.maximum(failures.all[index] + added, 0) + ordinary_random
    material = repairs * priced.figure["material_cost_per_failure"]

    typed_costs = np.zeros(len(types))
    failure_costs = np.zeros((1 + len(types), money.horizon))
    for number, own in enumerate(types):
        priced = case.consequence(option, own, values)
        for counts, usual in ((typed_wear, case.wear_outage), (typed_random, case.random_outage)):
            if counts[number].any():
                each = _per_outage(case, priced, own.duration or usual)
                each[_OPERATIONS] += priced.figure["material_cost_per_failure"]
                yearly += np.outer(each, counts[number])
                typed_costs[number] += each.sum() * money.present_value(counts[number])
                failure_costs[1 + number] += each.sum() * counts[number]
    failure_costs[0] = yearly.sum(axis=0) + material

    yearly[_LOSSES] += case.losses(option, values)
    yearly[_OPERATIONS] += material + case.inspections(option, values)
    if case.upkeep and option.plan:
        yearly[_OPERATIONS] += case.upkeep.costs(option.plan)
    for year in option.bought_again:
        yearly[_OPERATIONS, year - 1] += values[option.inputs["investment"]]
    today, investments = np.zeros(len(CATEGORIES)), np.zeros(money.horizon + 1)
    if option.works:
        investments = case.payments[index].by_year(values, "investment")
        for row in (_INTERRUPTIONS, _OPERATIONS):
            paid = case.payments[index].by_year(values, CATEGORIES[row])
            today[row] = paid[0]
            yearly[row] += paid[1:]
    investments[0] += case.net_investment(option, values)
    return OptionCosts(
        yearly=yearly,
        today=today,
        present_values=money.present_value(yearly) + today,
        investments=investments,
        investment=float(investments[0] + money.present_value(investments[1:])),
        failures=failures.all[index] + random + series.sum(axis=0),
        failure_cost=float(money.present_value(failure_costs[0])),
        typed_failures=typed_wear + typed_random,
        typed_costs=typed_costs,
        failure_costs=failure_costs,
    )


def folded(
    costs: OptionCosts, baseline: OptionCosts, money: Discounting, years: int
) -> tuple[OptionCosts, float]:
    """The costs within `years`, and the residual value: what it saves on the baseline afterwards.

    That is credited to the last year's investments, so savings stay as they were.
    """

    def after(own: OptionCosts) -> float:
        later = own.yearly.sum(axis=0) + own.investments[1:]
        return float(money.present_value(later * (money.years > years)))

    residual, shown = after(baseline) - after(costs), replace(money, horizon=years)
    investments = costs.investments[: years + 1].copy()
    if residual:
        investments[-1] -= residual / shown.weights[-1]
    yearly, failure_costs = costs.yearly[:, :years], costs.failure_costs[:, :years]
    within = OptionCosts(
        yearly=yearly,
        today=costs.today,
        present_values=shown.present_value(yearly) + costs.today,
        investments=investments,
        investment=float(investments[0] + shown.present_value(investments[1:])),
        failures=costs.failures[:years],
        failure_cost=float(shown.present_value(failure_costs[0])),
        typed_failures=costs.typed_failures[:, :years],
        typed_costs=shown.present_value(failure_costs[1:]),
        failure_costs=failure_costs,
    )
    return within, residual


def all_costs(case: Case, failures: WearFailures) -> list[OptionCosts]:
    """Every option's costs at the inputs' means."""
    return [option_costs(case, index, failures, case.means) for index in range(len(case.options))]


def first_failure_probability(case: Case, years: Floats) -> Floats:
    """P(at least one failure by wear or of a series by each of `years`), a row for each option."""
    log_survival = np.zeros((len(case.options), len(years)))
    sharing: dict[tuple[Lifetime, ...], list[Stock]] = {}

    def add(total: Floats, stock: Stock, curve: Lifetime) -> None:
        remaining = case.remaining(curve, stock.condition)
        for end, having in stock.options_by_end(horizon).items():
            each = remaining.log_survival(np.clip(years, stock.start, end) - stock.start)
            total[having] += np.einsum("c,cn->n", stock.count, each)

    horizon = case.discounting.horizon
    for row, option in zip(log_survival, case.options, strict=True):
        if option.series is not None:
            so_far = np.cumsum([0.0, *option.series.sum(axis=0)])
            row -= np.interp(years, np.arange(horizon + 1), so_far)
        if case.upkeep and option.plan:
            row += case.upkeep.log_no_outage(option.plan, years)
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
