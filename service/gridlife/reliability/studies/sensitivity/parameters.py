"""The parameters that can be changed one at a time, and how far each can go."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import BaseModel

from gridlife.reliability.fault_rates.schemas import FaultRateSet
from gridlife.reliability.networks.schemas import NetworkContent
from gridlife.reliability.studies.sensitivity.schemas import ParameterGroup

OWN_RATES = ("faults_per_km_year", "faults_per_year", "temporary_faults_per_km_year")
Part = TypeVar("Part", bound=BaseModel)


@dataclass(frozen=True)
class VariedParameter:
    path: str
    group: ParameterGroup
    value: float
    least: float = 0.0
    most: float = math.inf

    def turned(self, change: float) -> float:
        return min(max(self.value * (1 + change), self.least), self.most)


def varied_parameters(rates: FaultRateSet) -> Iterator[VariedParameter]:
    """The mean of a class of long faults may leave its class: the model is sound there too."""
    for name, value in rates.rates_per_100_per_year:
        yield VariedParameter(f"rates_per_100_per_year.{name}", "rate", value)
    times = rates.switching_minutes
    yield VariedParameter("switching_minutes.remote", "time", times.remote, most=times.mixed)
    yield VariedParameter(
        "switching_minutes.mixed", "time", times.mixed, times.remote, times.manual
    )
    yield VariedParameter("switching_minutes.manual", "time", times.manual, least=times.mixed)
    for name, value in rates.repair_minutes:
        yield VariedParameter(f"repair_minutes.{name}", "time", value)
    room = max(0.0, 1 - sum(each.share for _, each in rates.long_faults))
    for name, each in rates.long_faults:
        yield VariedParameter(f"long_faults.{name}.mean_minutes", "time", each.mean_minutes)
        yield VariedParameter(
            f"long_faults.{name}.share", "share", each.share, most=each.share + room
        )
    yield VariedParameter("manual_reclosing_share", "share", rates.manual_reclosing_share, most=1)
    yield VariedParameter("wear_share", "share", rates.wear_share, most=1)
    for name, levels in rates.factors:
        for level, value in enumerate(levels) if isinstance(levels, list) else levels:
            yield VariedParameter(f"factors.{name}.{level}", "factor", value)


def with_value(whole: Any, path: str, value: float) -> Any:
    """A copy of a set, or of a part of one, with one figure changed."""
    name, _, rest = path.partition(".")
    if isinstance(whole, list):
        return [value if index == int(name) else old for index, old in enumerate(whole)]
    part = with_value(getattr(whole, name), rest, value) if rest else value
    return whole.model_copy(update={name: part})


def with_own_figures(
    network: NetworkContent, names: tuple[str, ...], factor: float
) -> NetworkContent:
    """The network with the named figures of all its elements times `factor`."""

    def scaled(element: Part) -> Part:
        changes = {name: own * factor for name in names if (own := getattr(element, name, None))}
        for end in ("from_switchgear", "to_switchgear"):
            if gear := getattr(element, end, None):
                changes[end] = scaled(gear)
        return element.model_copy(update=changes) if changes else element

    parts = ("branches", "point_faults", "common_mode_faults")
    return network.model_copy(update={p: list(map(scaled, getattr(network, p))) for p in parts})
