"""The simulation of a case under upkeep, in the same blocks as any other.

An iteration first draws what the models leave open: paces, upkeep's prices, levels of wear
outages, the line's weather and what covering gains. Then it draws storm years, fates and outages.
Given the first, the outages are independent of the fates.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from gridlife.engine.arrays import Floats, Value
from gridlife.engine.case import Case, Input
from gridlife.engine.expectation import outage_price
from gridlife.engine.failure_draws import Failures
from gridlife.engine.ledger import Ledger
from gridlife.engine.outages import Duration
from gridlife.engine.simulation import Block, generator, given_series
from gridlife.engine.upkeep.fates import Fates, Paces
from gridlife.engine.upkeep.plans import QUANTITY, SIZE, Round

_BATCH = 2**17
_COST_SHAPE = 100
"""What upkeep pays, and when in the year, is known to within about 10 % at best."""


class Simulator:
    def __init__(self, case: Case) -> None:
        assert case.upkeep is not None
        self._case, self._upkeep, self._line = case, case.upkeep, case.upkeep.line
        self._futures = [self._line.future(plan) for plan in case.plans]
        self._fates = Fates(self._line, case.plans)

    def __call__(self, seed: int, block: int, iterations: int) -> Block:
        case, money, rng = self._case, self._case.discounting, generator(seed, block)
        values = {name: given.draw(rng, iterations) for name, given in case.inputs.items()}
        paces, ledger = Paces(self._line, rng, iterations), Ledger(case, values, iterations, rng)
        yearly = ledger.costs[:, :, : money.horizon]
        factors = self._upkeep.cost_factor * rng.gamma(_COST_SHAPE, 1 / _COST_SHAPE, iterations)
        expected = money.present_value(yearly) + factors * self._expected_upkeep(paces, iterations)

        def charge(rates: Floats, usual: Duration, shares: Sequence[float], storms: Value) -> None:
            for own, option, rate in zip(expected, case.options, rates, strict=True):
                own += money.present_value(rate) * outage_price(case, option, usual, shares, values)
            _charge(ledger, rng, rates, storms, usual, shares)

        for shares, rates in self._wear_outages(rng, paces, iterations):
            charge(rates, case.wear_outage, shares, 1.0)
        rates, storms = self._random_failures(rng, values, iterations)
        charge(rates, case.random_outage, [own.random_share for own in case.failure_types], storms)
        for shares, rates in given_series(case):
            charge(np.repeat(rates[:, None], iterations, axis=1), case.wear_outage, shares, 1.0)

        gone = self._fates.draw(rng, paces, factors, ledger.costs)
        investment = np.empty_like(expected)
        for index, option in enumerate(case.options):
            payments = case.payments[index]
            paid = payments.drawn(values, iterations)
            price = values[option.inputs["investment"]]
            for year in (0, *option.bought_again):
                paid[:, year] += price
            expected[index] += paid[:, 0] + money.present_value(paid[:, 1:])
            for done, really, given_pace in self._surprises(index, paces, gone[index]):
                price = payments.full_price(values, *done)
                paid[:, done[1]] -= price * really
                expected[index] -= price * given_pace * payments.weights[done[1]]
            investment[index] = paid[:, 0]
            yearly[index] += paid[:, 1:]
        return Block(yearly, investment, money.present_value(yearly) + investment, expected)

    def _expected_upkeep(self, paces: Paces, iterations: int) -> Floats:
        totals, money = np.zeros((len(self._futures), iterations)), self._case.discounting
        for total, future in zip(totals, self._futures, strict=True):
            for item, mass, yearly in future.terms:
                each = item.price * money.present_value(yearly[QUANTITY])
                total += mass[QUANTITY, paces.of_kinds[item.kind]] * each[paces.of(item)]
        return totals

    def _wear_outages(
        self, rng: np.random.Generator, paces: Paces, iterations: int
    ) -> Iterator[tuple[Sequence[float], Floats]]:
        """By option, iteration and year, for each way of sharing them among the failure types."""
        kinds = self._line.kinds
        levels = [rng.gamma(kind.shape, kind.level / kind.shape, iterations) for kind in kinds]
        for shares in dict.fromkeys(kind.type_shares for kind in kinds):
            rates = np.zeros((len(self._futures), iterations, self._case.discounting.horizon))
            for rate, future in zip(rates, self._futures, strict=True):
                for item, mass, yearly in future.terms:
                    if kinds[item.kind].type_shares == shares and yearly.any():
                        own = yearly[SIZE].take(paces.of(item), axis=0)
                        own *= (levels[item.kind] * mass[SIZE, paces.of_kinds[item.kind]])[:, None]
                        rate += own
            yield shares, rates

    def _random_failures(
        self, rng: np.random.Generator, values: Mapping[Input, Value], iterations: int
    ) -> tuple[Floats, Value]:
        """Their rates by option, iteration and year, and the storm factor of each year."""
        case, upkeep = self._case, self._upkeep
        ratios = upkeep.covered_ratios(rng.standard_normal(iterations))
        rates = np.empty((len(case.options), iterations, case.discounting.horizon))
        for rate, option, plan in zip(rates, case.options, case.plans, strict=True):
            rate[:] = case.by_year(option, "random_failures_per_year", case.means)
            today = values[option.inputs["random_failures_per_year"]]
            rate[:, : plan.own_rate_from] = np.reshape(today, (-1, 1))
            rate *= upkeep.exposure(plan, ratios)
        if (variance := upkeep.weather.storm_variance) < 1e-9:
            return rates, 1.0
        return rates, rng.gamma(1 / variance, variance, rates.shape[1:])

    def _surprises(
        self, index: int, paces: Paces, gone: Mapping[Round, Floats]
    ) -> Iterator[tuple[Round, Floats, Floats]]:
        """How much more of a round's price than the mean falls away: really, and given the pace."""
        plan = self._case.plans[index]
        for done, paid in self._upkeep.shares_paid(plan).items():
            by_kind = zip(self._futures[index].gone[done], paces.of_kinds, strict=True)
            given_pace = np.sum([each[pace] for each, pace in by_kind], axis=0)
            worth = plan.worth[done]
            yield done, gone[done] / worth + paid - 1, given_pace / worth + paid - 1


def _charge(
    ledger: Ledger,
    rng: np.random.Generator,
    rates: Floats,
    storms: Value,
    duration: Duration,
    type_shares: Sequence[float],
) -> None:
    """Draws the outages of the highest rate in each iteration and year. Each option has some."""
    most = rates.max(axis=0)
    kept = rates / np.where(most > 0, most, 1)
    outages = _poisson(rng, most * storms)
    ledger.charge(outages, range(len(rates)), duration, 1.0, type_shares, kept)


def _poisson(rng: np.random.Generator, rates: Floats) -> Iterator[Failures]:
    counts = rng.poisson(rates).ravel()
    cells = np.flatnonzero(counts)
    for some in np.array_split(cells, 1 + counts.sum() // _BATCH):
        iteration, year = np.divmod(some.repeat(counts[some]), rates.shape[1])
        yield iteration, year.astype(np.uint8)
