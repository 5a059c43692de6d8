"""The ways in which a branch, a switch or a substation fails, by a fault-rate set."""

from dataclasses import dataclass
from typing import NamedTuple

from gridlife.reliability.fault_rates.schemas import CAUSES, FaultComponent, FaultRateSet


class DurationClass(NamedTuple):
    share: float
    hours: float


@dataclass(frozen=True, slots=True)
class Mode:
    cause: str
    """One of the component's `CAUSES`, or `wear` where the register predicts it."""
    faults_per_year: float
    classes: tuple[DurationClass, ...]
    """The shares add up to 1. A class with no share is left out."""

    @property
    def repair_hours(self) -> float:
        return sum(share * hours for share, hours in self.classes)


def duration_classes(
    rates: FaultRateSet, component: FaultComponent, cause: str
) -> tuple[DurationClass, ...]:
    """Short faults, the three long classes, and those cleared by manual reclosing."""
    repair = rates.repair_minutes
    short = {"cable": repair.cable, "substation": repair.transformer}.get(component, repair.other)
    long = []
    if rates.long_fault_scope == "all" or cause == "weather":
        long = [(each.share, each.mean_minutes) for _, each in rates.long_faults]
    reclosed = 0.0 if component == "substation" else rates.manual_reclosing_share
    repaired = [(1 - sum(share for share, _ in long), short), *long]
    classes = [(share * (1 - reclosed), minutes) for share, minutes in repaired]
    classes.append((reclosed, rates.switching_minutes.manual))
    return tuple(DurationClass(share, minutes / 60) for share, minutes in classes if share > 0)


class Modes:
    """Make one for a set and ask it for each element: the duration classes are shared.

    An element gets a mode for each of its causes even at a rate of 0, so that the list of modes
    keeps its shape whatever the set. A `repair_hours` takes the place of all duration classes.
    """

    def __init__(self, rates: FaultRateSet) -> None:
        self.rates = rates
        self._classes = {
            (component, cause): duration_classes(rates, component, cause)
            for component, causes in CAUSES.items()
            for cause in (*causes, "wear")
        }

    def branch(
        self,
        kind: FaultComponent,
        length_km: float,
        *,
        environment: str | None = None,
        inspection: str | None = None,
        condition: int | None = None,
        construction: str | None = None,
        repair_hours: float | None = None,
        wear_per_year: float | None = None,
    ) -> list[Mode]:
        """An attribute that is not known has the factor 1.

        `wear_per_year`, from the register, takes the place of both the set's wear share and its
        condition factor, since the grades already stand for the condition.
        """
        factors = self.rates.factors
        weather = other = 1.0
        if kind in ("bare_overhead", "covered_overhead"):
            weather = _factor(factors.environment, environment)
            weather *= _factor(factors.inspection, inspection)
            other = _factor(factors.construction, construction)
            if condition is not None and wear_per_year is None:
                other *= factors.condition[condition]
        if wear_per_year is not None:
            other *= 1 - self.rates.wear_share
        scales = {"weather": weather, "other": other}
        modes = self._modes(kind, length_km, scales, repair_hours)
        if wear_per_year is not None:
            modes.append(Mode("wear", wear_per_year, self.classes(kind, "wear", repair_hours)))
        return modes

    def switch(self, count: float = 1, repair_hours: float | None = None) -> list[Mode]:
        return self._modes("switch", count, {}, repair_hours)

    def substation(self, count: float = 1, repair_hours: float | None = None) -> list[Mode]:
        return self._modes("substation", count, {}, repair_hours)

    def classes(
        self, component: FaultComponent, cause: str = "other", repair_hours: float | None = None
    ) -> tuple[DurationClass, ...]:
        """Also for an element that states its own rate but no repair time."""
        if repair_hours is not None:
            return (DurationClass(1.0, repair_hours),)
        return self._classes.get((component, cause)) or self._classes[component, "other"]

    def _modes(
        self,
        component: FaultComponent,
        amount: float,
        scales: dict[str, float],
        repair_hours: float | None,
    ) -> list[Mode]:
        base = self.rates.rates_per_100_per_year
        return [
            Mode(
                cause,
                getattr(base, name) * scales.get(cause, 1.0) * amount / 100,
                self.classes(component, cause, repair_hours),
            )
            for cause, name in CAUSES[component].items()
        ]


def _factor(factors: object, level: str | None) -> float:
    return 1.0 if level is None else float(getattr(factors, level))
