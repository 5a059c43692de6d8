"""Which records count: the filters, major event days and the longest durations."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from gridlife.engine.major_events import major_event_threshold
from gridlife.reliability.fault_rates.estimate.request import FaultRateOutage, FaultRateSettings
from gridlife.reliability.fault_rates.estimate.result import (
    FaultRateLeftOut,
    FaultRateMajorDay,
    FaultRateMajorEvents,
)

Outages = Sequence[FaultRateOutage]

MOMENTARY_MINUTES = 3


def five_years_before(last: date) -> date:
    """The first day of the five years that end on `last`."""
    day = 28 if (last.month, last.day) == (2, 29) else last.day
    return date(last.year - 5, last.month, day) + timedelta(days=1)


def unfit(outage: FaultRateOutage, settings: FaultRateSettings) -> str | None:
    """Why it is no unplanned, sustained outage at the chosen voltages."""
    if outage.planned:
        return "planned"
    if outage.duration_minutes is not None and outage.duration_minutes <= MOMENTARY_MINUTES:
        return "momentary"
    voltage = outage.voltage_kv
    if voltage is not None and not settings.min_voltage_kv <= voltage <= settings.max_voltage_kv:
        return "other_voltage"
    return None


def choose(
    outages: Outages, settings: FaultRateSettings, area: str | None
) -> tuple[list[FaultRateOutage], FaultRateLeftOut]:
    """Those of one area, or with None, of all that the exposure covers."""
    areas = {row.area for row in settings.exposure}
    kept, left_out = [], Counter[str]()
    for outage in outages:
        covered = None in areas or outage.area is None or outage.area in areas
        if not settings.from_date <= outage.day <= settings.to_date:
            left_out["outside_period"] += 1
        elif not (outage.area == area if area else covered):
            left_out["other_area"] += 1
        elif reason := unfit(outage, settings):
            left_out[reason] += 1
        else:
            kept.append(outage)
    return kept, FaultRateLeftOut(**left_out)


def major_events(outages: Outages, settings: FaultRateSettings) -> FaultRateMajorEvents:
    """Customer minutes find the same days as SAIDI, which is a fixed multiple of them."""
    daily: dict[date, float] = defaultdict(float)
    for outage in outages:
        if outage.customer_minutes and not unfit(outage, settings):
            daily[outage.day] += outage.customer_minutes
    first = five_years_before(settings.to_date)
    recent = [minutes for day, minutes in daily.items() if first <= day <= settings.to_date]
    threshold, served = major_event_threshold(np.array(recent)), settings.customers_served
    return FaultRateMajorEvents(
        days_observed=len(recent),
        threshold_customer_minutes=threshold,
        threshold_saidi_minutes=threshold / served if threshold and served else None,
        days=[
            FaultRateMajorDay(
                day=day,
                customer_minutes=minutes,
                saidi_minutes=minutes / served if served else None,
            )
            for day, minutes in sorted(daily.items())
            if threshold and minutes > threshold and settings.from_date <= day <= settings.to_date
        ],
    )


def trim(outages: Outages, share: float) -> tuple[list[FaultRateOutage], list[FaultRateOutage]]:
    """The rest, and the longest `share` of those that have a duration."""
    ranked = sorted(outages, key=lambda o: (-(o.duration_minutes or 0), o.day, o.id))
    count = int(share * sum(o.duration_minutes is not None for o in outages) + 1e-9)
    return ranked[count:], ranked[:count]
