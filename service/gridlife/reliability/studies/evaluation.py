"""The reliability model as the studies use it: built once, and asked under many sets."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from gridlife.kit.schemas import Notice
from gridlife.reliability.fault_rates.schemas import FaultRateSet
from gridlife.reliability.indices.experienced import experienced_feeders
from gridlife.reliability.indices.failures import Element, Failures, Population
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.model import Model
from gridlife.reliability.indices.run import warnings
from gridlife.reliability.studies.base import ReliabilityFigures


@dataclass
class Feeder:
    """The faults in a feeder, and what its own customers experience."""

    faults_per_year: float = 0.0
    saifi: float | None = None
    saidi_hours: float | None = None


class _Cleared(Population):
    """Elements of which some branches have only a share of their weather faults left."""

    def __init__(self, elements: list[Element], weather_left: Mapping[str, float]) -> None:
        super().__init__(elements)
        self._weather_left = np.array(
            [weather_left.get(each.id, 1.0) if each.kind == "branch" else 1.0 for each in elements]
        )

    def failures(self, rates: FaultRateSet, fuse_replacement_hours: float) -> Failures:
        found = super().failures(rates, fuse_replacement_hours)
        left = np.where(found.caused_by("weather"), self._weather_left[found.modes.site], 1.0)
        return replace(found, modes=replace(found.modes, rate=found.modes.rate * left))


class Study(Model):
    def __init__(
        self, inputs: ReliabilityInputs, weather_left: Mapping[str, float] | None = None
    ) -> None:
        super().__init__(inputs)
        if weather_left:
            self._population = _Cleared(self.elements, weather_left)

    @property
    def currency(self) -> str | None:
        return self.inputs.tariff.content.currency if self.inputs.tariff else None

    def figures(self, rates: FaultRateSet | None = None) -> ReliabilityFigures:
        found = self.evaluate(rates)
        return ReliabilityFigures(**dict(found.indices), faults_per_year=found.faults_per_year)

    def by_feeder(self, rates: FaultRateSet) -> dict[str, Feeder]:
        found = self.evaluate(rates)
        feeders = {f.id: Feeder(0.0, f.saifi, f.saidi_hours) for f in experienced_feeders(found)}
        for element, faults in zip(self.elements, found.element_faults.tolist(), strict=True):
            feeders.setdefault(element.feeder, Feeder()).faults_per_year += faults
        return feeders

    def warnings(self, rates: FaultRateSet | None = None) -> list[Notice]:
        return warnings(self.evaluate(rates))
