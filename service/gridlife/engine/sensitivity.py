"""Which inputs move a saving most: each is set low and high in turn, on the exact mean."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from gridlife.engine.case import Case, Input, Option
from gridlife.engine.dated_work import Work
from gridlife.engine.distributions import Fixed
from gridlife.engine.expectation import WearFailures, all_costs, mean_failures, option_costs
from gridlife.engine.outages import FixedDuration

_FACTORS = (0.8, 1.2)
_PERCENTILES = np.array([0.1, 0.9])


@dataclass(frozen=True)
class Swing:
    name: str
    given_by: int
    """The option whose input it is."""
    uncertain: bool
    """If so the ends are its 10th and 90th percentiles, else 20 % below and above it."""
    ends: tuple[float, ...]
    savings: tuple[float, ...]
    wide: bool = False
    """Its ends are neither of those, but as far as it is thought to go."""

    def width(self, saving: float) -> float:
        """From the unchanged `saving` too, since both ends can lie on the same side of it."""
        return max(saving, *self.savings) - min(saving, *self.savings)


def tornadoes(case: Case, failures: WearFailures) -> list[list[Swing]]:
    """For each option, the inputs that move its saving, widest first."""
    swings: list[list[Swing]] = [[] for _ in case.options]
    reference = case.reference
    moved = [(*each, "") for each in _model_variants(case, failures)]
    for name, how_far, ends, upkeeps in case.upkeep.variants() if case.upkeep else ():
        cases = [replace(case, upkeep=upkeep) for upkeep in upkeeps]
        moved.append((name, ends, [(each, mean_failures(each)) for each in cases], how_far))
    for name, ends, variants, how_far in moved:
        totals = [[costs.total for costs in all_costs(*variant)] for variant in variants]
        for index, found in enumerate(swings):
            savings = tuple(total[reference] - total[index] for total in totals)
            found.append(Swing(name, 0, how_far == "p10_to_p90", ends, savings, how_far == "wide"))
    unchanged = [costs.total for costs in all_costs(case, failures)]
    sources = [_sources(case, index) for index in range(len(case.options))]

    @cache
    def total_with(index: int, source: Input, value: float) -> float:
        if source not in sources[index]:
            return unchanged[index]
        return option_costs(case, index, failures, case.means | {source: value}).total

    for index, own in enumerate(sources):
        for source in sorted(sources[reference] | own):
            if index != reference and case.means[source] != 0:
                swings[index].append(_input_swing(case, total_with, index, source))
    against = unchanged[reference]
    # That an assumption of the condition method does not matter is worth knowing too.
    always = {name for name, *_, how_far in moved if how_far}
    always |= {"random_failures_per_year"} if case.upkeep else set()
    return [
        _widest_first(found, against - total, 1e-10 * (against + total), always)
        if index != reference
        else []
        for index, (found, total) in enumerate(zip(swings, unchanged, strict=True))
    ]


def _sources(case: Case, index: int) -> set[Input]:
    option = case.options[index]
    sources = [
        *option.inputs.values(),
        *case.payments[index].prices,
        *(source for change in option.changes for source in change.figures.values()),
        *(source for own in case.failure_types for source in (own.interruption, own.repair)),
    ]
    return {source for source in sources if source}


def _widest_first(
    swings: list[Swing], saving: float, rounding: float, always: set[str]
) -> list[Swing]:
    moving = (swing for swing in swings if swing.width(saving) > rounding or swing.name in always)
    return sorted(moving, key=lambda swing: -swing.width(saving))


def _input_swing(
    case: Case, total_with: Callable[[int, Input, float], float], index: int, source: Input
) -> Swing:
    figure, given_by = source
    distribution = case.inputs[source]
    uncertain = not isinstance(distribution, Fixed)
    ends = (
        distribution.quantile(_PERCENTILES) if uncertain else distribution.mean * np.array(_FACTORS)
    )
    if figure.endswith(".probability"):
        ends = np.minimum(ends, 1.0)

    def saving(value: float) -> float:
        return total_with(case.reference, source, value) - total_with(index, source, value)

    return Swing(figure, given_by, uncertain, tuple(ends.tolist()), tuple(map(saving, ends)))


def _model_variants(
    case: Case, failures: WearFailures
) -> Iterator[tuple[str, tuple[float, ...], list[tuple[Case, WearFailures]]]]:
    money = case.discounting
    prices: list[tuple[str, float, Callable[[float], Case]]] = [
        ("discount_rate", money.rate, lambda v: replace(case, discounting=replace(money, rate=v))),
        (
            "inflation",
            money.inflation,
            lambda v: replace(case, discounting=replace(money, inflation=v)),
        ),
        ("load_growth", case.load_growth, lambda v: replace(case, load_growth=v)),
        ("outage_duration", 1.0, lambda factor: _with_longer_outages(case, factor)),
    ]
    if case.options[0].outage_cost:
        prices.append(("interruption_cost", 1.0, lambda factor: _with_dearer_tariff(case, factor)))
    if any(option.series is not None for option in case.options):
        prices.append(("failure_series", 1.0, lambda factor: _with_larger_series(case, factor)))
    for name, value, changed in prices:
        ends = tuple(sorted(value * factor for factor in _FACTORS))
        yield name, ends, [(changed(end), failures) for end in ends]
    if case.upkeep:
        return

    longer_lived = [replace(case, stocks=[s.stretched(f) for s in case.stocks]) for f in _FACTORS]
    yield "lifetime", _FACTORS, [(case, mean_failures(variant)) for variant in longer_lived]

    largest_share = max((stock.outage_share for stock in case.stocks), default=0.0)
    ends = (_FACTORS[0], 1 / max(largest_share, 1 / _FACTORS[1]))
    scaled = [
        replace(failures, outages=failures.outages * end, typed=failures.typed * end)
        for end in ends
    ]
    yield "outage_share", ends, [(case, variant) for variant in scaled]


def _with_dearer_tariff(case: Case, factor: float) -> Case:
    def notified(work: Work) -> Work:
        if work.outage is None or work.outage.price:
            return work
        return replace(work, outage=replace(work.outage, quantity=work.outage.quantity * factor))

    def dearer(option: Option) -> Option:
        cost = option.outage_cost and option.outage_cost.scaled(factor)
        return replace(option, outage_cost=cost, works=list(map(notified, option.works)))

    types = [
        replace(own, outage_cost=own.outage_cost and own.outage_cost.scaled(factor))
        for own in case.failure_types
    ]
    return replace(case, options=list(map(dearer, case.options)), failure_types=types)


def _with_larger_series(case: Case, factor: float) -> Case:
    options = [
        option if option.series is None else replace(option, series=option.series * factor)
        for option in case.options
    ]
    return replace(case, options=options)


def _with_longer_outages(case: Case, factor: float) -> Case:
    return replace(
        case,
        wear_outage=replace(case.wear_outage, scale=case.wear_outage.scale * factor),
        random_outage=replace(case.random_outage, scale=case.random_outage.scale * factor),
        failure_types=[
            replace(own, duration=own.duration and FixedDuration(own.duration.mean * factor))
            for own in case.failure_types
        ],
    )
