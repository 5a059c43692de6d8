"""What a job keeps of the tariff and the interrupted loads, and the engine's prices from it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Self

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.case import Case
from gridlife.engine.outage_costs import OutageCost
from gridlife.kit.schemas import Schema
from gridlife.reliability.tariffs.pricing import FrozenTariff
from gridlife.renewal.cost_benefit.interruptions.schemas import (
    AlternativeOutage,
    AnalysedNetwork,
    InterruptedLoad,
    InterruptionCostBasis,
)


class FrozenInterruptions(Schema):
    """Branches whose faults have the same outcome in every alternative count as one place."""

    tariff: FrozenTariff
    network: AnalysedNetwork | None = None
    shares: list[float]
    """Of the line's faults, by place."""
    loads: list[list[list[InterruptedLoad]]]
    """By alternative, the baseline first, and by place."""
    type_loads: dict[str, list[InterruptedLoad]] = {}
    """By name, for the failure types that have a customer mix."""
    notified: list[list[float]] = []
    """By alternative and action, the tariff's price of one notified outage; else 0."""
    notified_today: list[list[float]] = []
    """The same with the baseline's loads, for rounds before a start that is moved."""

    def only(self, index: int, *, as_today: bool) -> Self:
        """For a study of that alternative alone, with one more action in front of its own."""
        loads = self.loads[0 if as_today else index]
        prices = (self.notified_today if as_today else self.notified)[index]
        return self.model_copy(update={"loads": [loads], "notified": [[0.0, *prices]]})

    def type_cost(self, name: str) -> OutageCost | None:
        if name not in self.type_loads:
            return None
        return self.model_copy(update={"loads": [[self.type_loads[name]]]}).outage_costs()[0]

    def waiting(self, index: int) -> list[InterruptedLoad]:
        """The load that waits for the repair of an average fault in that alternative."""
        return [it for it in self._averaged(self.loads[index]) if it.back_after_minutes is None]

    def outage_costs(self) -> list[OutageCost]:
        """For each alternative. Those with the same loads get the same object."""
        groups = sorted({load.group for places in self.loads for each in places for load in each})
        tariff = self.tariff.build()
        curves = [tariff.curve(group) for group in groups]
        costs: list[OutageCost] = []
        for index, places in enumerate(self.loads):
            if (first := self.loads.index(places)) < index:
                costs.append(costs[first])
                continue
            kw: dict[float | None, Floats] = defaultdict(
                lambda: np.zeros((len(self.shares), len(groups)))
            )
            for place, loads in enumerate(places):
                for load in loads:
                    kw[self._limit(load)][place, groups.index(load.group)] += load.load_kw
            costs.append(OutageCost(curves, np.array(self.shares), dict(kw)))
        return costs

    def basis(self, names: Sequence[str], case: Case) -> InterruptionCostBasis:
        outages = []
        for name, option, places in zip(names, case.options, self.loads, strict=True):
            assert option.outage_cost is not None
            switching = case.means[option.inputs["switching_minutes"]] / 60
            outages.append(
                AlternativeOutage(
                    alternative=name,
                    loads=self._averaged(places),
                    cost_per_wear_outage=option.outage_cost.mean(case.wear_outage, switching),
                    cost_per_random_outage=option.outage_cost.mean(case.random_outage, switching),
                )
            )
        return InterruptionCostBasis(
            source="network" if self.network else "customer_mix",
            tariff=self.tariff.name,
            price_factor=self.tariff.price_factor,
            price_year=self.tariff.price_year,
            timing=self.tariff.timing,
            priced_load=self.tariff.content.priced_load or "reference",
            network=self.network,
            outages=outages,
        )

    def _limit(self, load: InterruptedLoad) -> float | None:
        """A customer mix follows the option's switching time, so that the tornado can move it."""
        if load.back_after_minutes is None:
            return math.inf
        return load.back_after_minutes / 60 if self.network else None

    def _averaged(self, places: list[list[InterruptedLoad]]) -> list[InterruptedLoad]:
        kw: dict[tuple[float | None, str], float] = defaultdict(float)
        for share, loads in zip(self.shares, places, strict=True):
            for load in loads:
                kw[load.back_after_minutes, load.group] += share * load.load_kw
        return [
            InterruptedLoad(group=group, load_kw=kw[minutes, group], back_after_minutes=minutes)
            for minutes, group in sorted(kw, key=lambda key: (key[0] is None, key))
        ]
