"""Which inputs move a saving most: each is set low and high in turn, on the exact mean."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from gridlife.engine.case import Case, Input
from gridlife.engine.distributions import Fixed
from gridlife.engine.expectation import WearFailures, all_costs, mean_failures, option_costs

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

    def width(self, saving: float) -> float:
        """From the unchanged `saving` too, since both ends can lie on the same side of it."""
        return max(saving, *self.savings) - min(saving, *self.savings)


def tornadoes(case: Case, failures: WearFailures) -> list[list[Swing]]:
    """For each option, the inputs that move its saving, widest first."""
    swings: list[list[Swing]] = [[] for _ in case.options]
    for name, ends, variants in _model_variants(case, failures):
        totals = [[costs.total for costs in all_costs(*variant)] for variant in variants]
        for index, found in enumerate(swings):
            found.append(Swing(name, 0, False, ends, tuple(t[0] - t[index] for t in totals)))
    for index, option in enumerate(case.options[1:], start=1):
        for source in sorted({*case.options[0].inputs.values(), *option.inputs.values()}):
            if case.means[source] != 0:
                swings[index].append(_input_swing(case, failures, index, source))
    unchanged = [costs.total for costs in all_costs(case, failures)]
    return [
        _widest_first(found, unchanged[0] - total, rounding=1e-10 * (unchanged[0] + total))
        for found, total in zip(swings, unchanged, strict=True)
    ]


def _widest_first(swings: list[Swing], saving: float, rounding: float) -> list[Swing]:
    moving = (swing for swing in swings if swing.width(saving) > rounding)
    return sorted(moving, key=lambda swing: -swing.width(saving))


def _input_swing(case: Case, failures: WearFailures, index: int, source: Input) -> Swing:
    figure, given_by = source
    distribution = case.inputs[source]
    uncertain = not isinstance(distribution, Fixed)
    ends = (
        distribution.quantile(_PERCENTILES) if uncertain else distribution.mean * np.array(_FACTORS)
    )
    if figure.endswith(".probability"):
        ends = np.minimum(ends, 1.0)

    def saving(value: float) -> float:
        values = case.means | {source: value}
        reference = option_costs(case, 0, failures, values)
        return reference.total - option_costs(case, index, failures, values).total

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
    for name, value, changed in prices:
        ends = tuple(sorted(value * factor for factor in _FACTORS))
        yield name, ends, [(changed(end), failures) for end in ends]

    longer_lived = [replace(case, stocks=[s.stretched(f) for s in case.stocks]) for f in _FACTORS]
    yield "lifetime", _FACTORS, [(case, mean_failures(variant)) for variant in longer_lived]

    largest_share = max((stock.outage_share for stock in case.stocks), default=0.0)
    ends = (_FACTORS[0], 1 / max(largest_share, 1 / _FACTORS[1]))
    yield (
        "outage_share",
        ends,
        [(case, replace(failures, outages=failures.outages * end)) for end in ends],
    )


def _with_dearer_tariff(case: Case, factor: float) -> Case:
    options = [
        replace(option, outage_cost=option.outage_cost and option.outage_cost.scaled(factor))
        for option in case.options
    ]
    return replace(case, options=options)


def _with_longer_outages(case: Case, factor: float) -> Case:
    return replace(
        case,
        wear_outage=replace(case.wear_outage, scale=case.wear_outage.scale * factor),
        random_outage=replace(case.random_outage, scale=case.random_outage.scale * factor),
    )
