"""The indices, as the loads experience them and as the failure modes cause them."""

from dataclasses import dataclass

import numpy as np

from gridlife.engine.network.interruptions import Interruptions
from gridlife.engine.network.model import HOURS_PER_YEAR, Ints, Reals


@dataclass(frozen=True)
class Impact:
    """Yearly amounts for each load, each mode, or each group of either."""

    customer_interruptions: Reals
    customer_hours: Reals
    ens_mwh: Reals
    customer_momentaries: Reals

    def grouped(self, labels: Ints, count: int) -> "Impact":
        """Summed by element, zone, feeder or cause; entries with a negative label are left out."""
        kept = labels >= 0
        return Impact(
            *(
                np.bincount(labels[kept], amounts[kept], count).astype(np.float64)
                for amounts in vars(self).values()
            )
        )


@dataclass(frozen=True)
class SystemIndices:
    """A ratio is None where its denominator is zero."""

    customers: float
    saifi: float | None
    saidi_hours: float | None
    caidi_hours: float | None
    asai: float | None
    maifi: float | None
    ens_mwh: float


@dataclass(frozen=True)
class Indices:
    system: SystemIndices
    """Over the loads that are supplied in the normal state."""
    load_rate: Reals
    load_hours: Reals
    load_momentary_rate: Reals
    experienced: Impact
    """For each load."""
    caused: Impact
    """For each mode. An overlap belongs to the fault that comes second."""


def system_indices(
    customers: float, interruptions: float, hours: float, momentaries: float, ens_mwh: float
) -> SystemIndices:
    """The indices of any set of loads, such as a feeder, from its sums over customers."""
    if not customers:
        return SystemIndices(0.0, None, None, None, None, None, ens_mwh)
    return SystemIndices(
        customers=customers,
        saifi=interruptions / customers,
        saidi_hours=hours / customers,
        caidi_hours=hours / interruptions if interruptions else None,
        asai=1 - hours / customers / HOURS_PER_YEAR,
        maifi=momentaries / customers,
        ens_mwh=ens_mwh,
    )


def indices(cuts: Interruptions, customers: Reals, average_mw: Reals) -> Indices:
    count = cuts.sustained.astype(np.float64)
    hours, brief = count * cuts.hours, 1 - count
    load_rate, load_hours, load_brief = (cuts.by_load(each) for each in (count, hours, brief))
    experienced = Impact(
        customers * load_rate,
        customers * load_hours,
        average_mw * load_hours,
        customers * load_brief,
    )
    hit, lost_mw = cuts.summed(customers), cuts.summed(average_mw)
    caused = Impact(
        *(cuts.by_mode(each) for each in (hit * count, hit * hours, lost_mw * hours, hit * brief))
    )
    system = system_indices(
        float(customers[cuts.outcomes.supplied].sum()),
        float(experienced.customer_interruptions.sum()),
        float(experienced.customer_hours.sum()),
        float(experienced.customer_momentaries.sum()),
        float(experienced.ens_mwh.sum()),
    )
    return Indices(system, load_rate, load_hours, load_brief, experienced, caused)
