"""A tariff applied to the load points: each duration is priced by itself, never their mean."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from gridlife.engine.network.interruptions import Interruptions
from gridlife.engine.network.model import Reals
from gridlife.engine.outages import Duration
from gridlife.engine.tariffs import Curve
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.networks.schemas import NetworkLoad
from gridlife.reliability.tariffs.pricing import FrozenTariff
from gridlife.reliability.tariffs.schemas import EVERYONE

Weights = dict[int, float]
"""By the load's place in the network: kW, or customers."""


@dataclass(frozen=True)
class Amounts:
    by_load: Reals
    """A year."""
    by_row: Reals
    """For one occurrence of each row of the interruptions."""


class _Durations:
    """The different durations among the rows: first the fixed, then those that vary."""

    def __init__(self, cuts: Interruptions, shape: float | None) -> None:
        varies = (cuts.varying_repair_hours > 0) & (cuts.hours > 0) & (shape is not None)
        self.of_row = np.zeros(len(varies), np.int64)
        self._fixed, self.of_row[~varies] = np.unique(cuts.hours[~varies], return_inverse=True)
        means, mean = np.unique(cuts.varying_repair_hours[varies], return_inverse=True)
        limits, limit = np.unique(cuts.switched_hours[varies], return_inverse=True)
        pairs, pair = np.unique(mean * len(limits) + limit, return_inverse=True)
        self.of_row[varies] = len(self._fixed) + pair
        self.count = len(self._fixed) + len(pairs)
        self._varying: list[tuple[Duration, float]] = []
        if shape is not None:
            scales = (means / math.gamma(1 + 1 / shape)).tolist()
            for key in pairs.tolist():
                scale, up_to = divmod(key, len(limits))
                self._varying.append((Duration(shape, scales[scale]), float(limits[up_to])))

    def priced(self, curve: Curve) -> Reals:
        return np.append(curve(self._fixed), [curve.expected(*each) for each in self._varying])


class Prices:
    """Making one refuses what the tariff cannot price.

    `shape` is the Weibull shape of the repair times that vary. Without it they are fixed.
    """

    def __init__(
        self, inputs: ReliabilityInputs, frozen: FrozenTariff, shape: float | None = None
    ) -> None:
        self._shape = shape
        tariff = frozen.build()
        kw: dict[str, Weights] = defaultdict(dict)
        customers: dict[tuple[str, float | None], Weights] = defaultdict(dict)
        for index, load in enumerate(inputs.network.loads):
            mw = load.average_mw
            if tariff.prices_reference_load:
                factor = inputs.reference_load_factor or 1
                mw = mw * factor if load.reference_mw is None else load.reference_mw
            for group, share, count in parts(load, inputs.default_group):
                kw[group][index] = 1000 * mw * share
                customers[group, load.annual_tariff_per_customer][index] = count

        def payment(group: str, yearly: float | None) -> Curve:
            if yearly is None:
                return tariff.compensation_curve(group)
            own = frozen.model_copy(update={"annual_network_tariff": {EVERYONE: yearly}})
            return own.build().compensation_curve(group)

        self._loads = len(inputs.network.loads)
        self._costs = [(tariff.curve(group), each) for group, each in kw.items()]
        self._payments = [(payment(*key), each) for key, each in customers.items()]

    def interruption_cost(self, cuts: Interruptions) -> Amounts:
        return self._amounts(cuts, self._costs)

    def compensation(self, cuts: Interruptions) -> Amounts:
        return self._amounts(cuts, self._payments)

    def _amounts(self, cuts: Interruptions, curves: list[tuple[Curve, Weights]]) -> Amounts:
        """A pass over the rows for each curve, or for each duration if those are fewer."""
        durations = _Durations(cuts, self._shape)
        duration, priced = durations.of_row, durations.priced
        terms: Iterable[tuple[Reals, Reals]]
        if len(curves) <= durations.count:
            terms = ((priced(curve)[duration], self._dense(each)) for curve, each in curves)
        else:
            table = np.zeros((durations.count, self._loads))
            for curve, each in curves:
                table[:, list(each)] += np.outer(priced(curve), list(each.values()))
            terms = (((duration == at) * 1.0, row) for at, row in enumerate(table) if row.any())
        by_load, by_row = np.zeros(self._loads), np.zeros(len(cuts.hours))
        for unit, weights in terms:
            by_load += weights * cuts.by_load(unit)
            by_row += unit * cuts.summed(weights)
        return Amounts(by_load, by_row)

    def _dense(self, weights: Weights) -> Reals:
        dense = np.zeros(self._loads)
        dense[list(weights)] = list(weights.values())
        return dense


def parts(load: NetworkLoad, default_group: str | None) -> list[tuple[str, float, float]]:
    """Each customer group of a load point, with its share of the load and its customers."""
    if not load.groups:
        return [(load.group or default_group or EVERYONE, 1.0, load.customers)]
    total = sum(part.share for part in load.groups)
    return [
        (
            part.group,
            part.share / total,
            load.customers * part.share / total if part.customers is None else part.customers,
        )
        for part in load.groups
    ]
