"""Estimates with and without the major event days, and says what to be wary of."""

from collections.abc import Iterator

from gridlife.core.jobs.kinds import Progress
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.reliability.fault_rates.estimate.rates import (
    FEW_FAULTS,
    estimate,
    exposure_rows,
    years_within,
)
from gridlife.reliability.fault_rates.estimate.request import FaultRateEstimateInputs
from gridlife.reliability.fault_rates.estimate.result import (
    FaultRateDropped,
    FaultRateEstimateResult,
)
from gridlife.reliability.fault_rates.estimate.selection import Outages, choose, major_events, trim
from gridlife.reliability.fault_rates.notices import notice
from gridlife.reliability.fault_rates.schemas import CAUSES

_WEEK_MINUTES = 7 * 24 * 60
_NEVER_CLOSED_MINUTES = 1000 * 60


def check(inputs: FaultRateEstimateInputs) -> None:
    """Refuse what would give a set in which nothing fails, or with rates out of all bounds."""
    settings = inputs.settings
    chosen, left_out = choose(inputs.outages, settings, settings.area)
    if not chosen:
        why = ", ".join(f"{reason} {count}" for reason, count in left_out if count)
        raise Invalid(
            "no unplanned, sustained fault is left to estimate from"
            + (f" (left out: {why})" if why else "")
            + ". Check the period, the area and the voltages.",
            code="no_faults",
            field="records",
        )
    if all(outage.component is None for outage in chosen):
        raise Invalid(
            "none of the faults names a component or kind, so they cannot be shared out.",
            code="no_categorised_faults",
            field="records",
        )
    estimate(chosen, settings, inputs.base, settings.area)


def run(inputs: FaultRateEstimateInputs, progress: Progress) -> FaultRateEstimateResult:
    settings, base = inputs.settings, inputs.base
    events = major_events(inputs.outages, settings)
    major = {each.day for each in events.days}
    chosen, left_out = choose(inputs.outages, settings, settings.area)
    company = choose(inputs.outages, settings, None)[0] if settings.area else []
    estimates = []
    for days in (major, set()):
        found = estimate([o for o in chosen if o.day not in days], settings, base, settings.area)
        if len({row.area for row in settings.exposure}) > 1 and company:
            wide = estimate([o for o in company if o.day not in days], settings, base, None)
            for rate, other in zip(found.rates, wide.rates, strict=True):
                rate.company_wide_per_100_per_year = other.rate_per_100_per_year
        estimates.append(found)
        progress(len(estimates) / 2)

    ordinary = [outage for outage in chosen if outage.day not in major]
    timed, longest = trim(ordinary, settings.drop_longest_share)
    stormy = [outage for outage in chosen if outage.day in major]
    result = FaultRateEstimateResult(
        **dict(estimates[0]),
        with_major_event_days=estimates[1],
        major_events=events,
        records=len(inputs.outages),
        left_out=left_out,
        dropped=[
            FaultRateDropped(
                id=outage.id,
                day=outage.day,
                reason="major_event_day" if outage.day in major else "longest",
                duration_minutes=outage.duration_minutes,
                counted_in_rates=outage.day not in major and settings.count_dropped_in_rates,
            )
            for outage in (*longest, *stormy)
        ],
        parameters=inputs.parameters,
        warnings=[],
    )
    counts = {
        "major_event_days_removed": len(stormy),
        "plausible_durations_dropped": sum(
            (o.duration_minutes or 0) < _WEEK_MINUTES for o in longest
        ),
        "implausible_durations": sum(
            (o.duration_minutes or 0) > _NEVER_CLOSED_MINUTES for o in timed
        ),
        "without_area": sum(o.area is None for o in company),
        "without_voltage": sum(o.voltage_kv is None for o in chosen),
        "without_duration": sum(o.duration_minutes is None for o in chosen),
        "without_customer_minutes": sum(o.customer_minutes is None for o in chosen),
        "faults_without_exposure": sum(r.faults for r in result.rates if not r.exposure_years),
    }
    result.warnings = [
        *(notice(code, count=count) for code, count in counts.items() if count),
        *_of_the_log(inputs, chosen, result),
        *_of_the_rates(result),
    ]
    return result


def _of_the_log(
    inputs: FaultRateEstimateInputs, chosen: Outages, result: FaultRateEstimateResult
) -> Iterator[Notice]:
    settings = inputs.settings
    years = years_within(settings)
    if empty := sorted(set(years) - {outage.day.year for outage in chosen}):
        yield notice("years_without_faults", years=", ".join(map(str, empty)))
    stated: dict[tuple[str, str | None], set[int | None]] = {}
    for row in exposure_rows(settings, settings.area):
        stated.setdefault((row.component, row.area), set()).add(row.year)
    for component in CAUSES:
        partial = (of for (kind, _), of in stated.items() if kind == component and None not in of)
        if gaps := sorted({year for of in partial for year in years if year not in of}):
            yield notice("exposure_gap", component=component, years=", ".join(map(str, gaps)))
    if result.major_events.threshold_customer_minutes is None:
        yield notice("no_major_event_threshold")
    if result.uncategorised:
        yield notice("uncategorised", count=result.uncategorised, total=result.faults)
    if names := inputs.unrecognised_causes:
        listed = ", ".join(names[:20]) + (", …" if len(names) > 20 else "")
        yield notice("causes_not_recognised", causes=listed)


def _of_the_rates(result: FaultRateEstimateResult) -> Iterator[Notice]:
    totals: dict[str, float] = {}
    for rate in result.rates:
        if rate.rate_per_100_per_year is not None:
            average = rate.rate_per_100_per_year * rate.mean_factor
            totals[rate.component] = totals.get(rate.component, 0) + average
    if few := [r.name for r in result.rates if r.exposure_years and r.faults < FEW_FAULTS]:
        yield notice("few_faults", rates=", ".join(few))
    if absent := [component for component in CAUSES if component not in totals]:
        yield notice("no_exposure", components=", ".join(absent))
    if totals.get("covered_overhead", float("inf")) < totals.get("cable", 0):
        yield notice("covered_beats_cable")
    kept = [f"repair_minutes.{each.name}" for each in result.durations[:2] if not each.faults]
    kept += ["long_faults"] * (result.durations[-1].share is None)
    kept += ["wear_share"] * (result.wear_share is None)
    if kept:
        yield notice("kept_from_base", parameters=", ".join(kept))
