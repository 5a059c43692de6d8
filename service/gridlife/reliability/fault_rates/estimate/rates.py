"""From counted faults and exposure to rates, durations and a set."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from statistics import fmean

from gridlife.engine.failure_rates import poisson_rate
from gridlife.kit.errors import Invalid
from gridlife.reliability.fault_rates.estimate.request import (
    LINES,
    FaultRateExposure,
    FaultRateSettings,
)
from gridlife.reliability.fault_rates.estimate.result import (
    EstimatedFaultDuration,
    EstimatedFaultRate,
    FaultRateEstimate,
)
from gridlife.reliability.fault_rates.estimate.selection import Outages, trim
from gridlife.reliability.fault_rates.modes import Modes
from gridlife.reliability.fault_rates.schemas import (
    CAUSES,
    LONG_CLASSES,
    RATE_NAMES,
    FaultBaseRates,
    FaultRateCause,
    FaultRateSet,
)

FEW_FAULTS = 10
_MAX_RATE = 1_000_000


def years_within(settings: FaultRateSettings) -> dict[int, float]:
    """The share of each calendar year that lies in the period."""
    shares = {}
    for year in range(settings.from_date.year, settings.to_date.year + 1):
        first, last = date(year, 1, 1), date(year, 12, 31)
        days = (min(last, settings.to_date) - max(first, settings.from_date)).days + 1
        shares[year] = days / ((last - first).days + 1)
    return shares


def exposure_rows(settings: FaultRateSettings, area: str | None) -> list[FaultRateExposure]:
    return [row for row in settings.exposure if area is None or row.area == area]


def estimate(
    outages: Outages, settings: FaultRateSettings, base: FaultRateSet, area: str | None
) -> FaultRateEstimate:
    timed, _ = trim(outages, settings.drop_longest_share)
    counted = outages if settings.count_dropped_in_rates else timed
    rates = list(_rates(counted, settings, base, exposure_rows(settings, area)))
    durations = _durations(timed, settings)
    wear_share = _wear_share(counted, rates)
    return FaultRateEstimate(
        faults=len(counted),
        uncategorised=sum(outage.component is None for outage in counted),
        rates=rates,
        durations=durations,
        wear_share=wear_share,
        fault_rate_set=_as_set(base, rates, durations, wear_share),
    )


def _exposures(
    rows: Sequence[FaultRateExposure], settings: FaultRateSettings, base: FaultRateSet
) -> tuple[dict[str, float], dict[str, float]]:
    """Km-years or unit-years by component, and by rate the same weighted by the factors."""
    unit_rates = FaultBaseRates(**dict.fromkeys(RATE_NAMES, 100.0))
    modes = Modes(base.model_copy(update={"rates_per_100_per_year": unit_rates}))
    years = years_within(settings)
    plain, weighted = dict.fromkeys(map(str, CAUSES), 0.0), dict.fromkeys(map(str, RATE_NAMES), 0.0)
    for row in rows:
        time = sum(years.values()) if row.year is None else years.get(row.year, 0.0)
        amount = (row.length_km or row.count or 0) * time
        plain[row.component] += amount
        levels = row.model_dump(include={"environment", "inspection", "condition", "construction"})
        names = CAUSES[row.component].values()
        for name, mode in zip(names, modes.branch(row.component, amount, **levels), strict=True):
            weighted[name] += mode.faults_per_year
    return plain, weighted


def _rates(
    outages: Outages,
    settings: FaultRateSettings,
    base: FaultRateSet,
    rows: Sequence[FaultRateExposure],
) -> Iterator[EstimatedFaultRate]:
    plain, weighted = _exposures(rows, settings, base)
    known = sum(outage.component is not None for outage in outages)
    overall = len(outages) / known if known else 1.0
    for component, names in CAUSES.items():
        causes = [outage.cause for outage in outages if outage.component == component]
        counts: Counter[FaultRateCause] = Counter(
            cause if cause in names else "other" for cause in causes if cause
        ) or Counter({"other": len(causes)})
        uplift = overall * (len(causes) / counts.total() if causes else 1.0)
        few = {c for c in names if c != "other" and 0 < counts[c] < settings.min_faults_per_cause}
        counts["other"] += sum(counts[cause] for cause in few)
        for cause, name in names.items():
            faults = 0 if cause in few else counts[cause]
            found = None
            if weighted[name]:
                found = poisson_rate(faults, weighted[name] / 100 / uplift, settings.confidence)
                if not found.value <= _MAX_RATE or found.high == float("inf"):
                    raise Invalid(
                        f"{faults} faults on so little {component} give no meaningful rate. "
                        "Check its exposure.",
                        field="exposure",
                    )
            yield EstimatedFaultRate(
                name=name,
                component=component,
                cause=cause,
                faults=faults,
                faults_shared_out=faults * uplift,
                folded=cause in few,
                exposure_years=plain[component],
                mean_factor=weighted[name] / plain[component] if plain[component] else 1.0,
                rate_per_100_per_year=found.value if found else None,
                low_per_100_per_year=found.low if found and cause not in few else None,
                high_per_100_per_year=found.high if found and cause not in few else None,
            )


def _durations(outages: Outages, settings: FaultRateSettings) -> list[EstimatedFaultDuration]:
    classes: dict[str, list[tuple[int, float]]] = {n: [] for n in ("cable", "other", *LONG_CLASSES)}
    for outage in outages:
        if (minutes := outage.duration_minutes) is not None:
            short = "cable" if outage.component == "cable" else "other"
            long = (name for name, (low, high) in LONG_CLASSES.items() if low <= minutes < high)
            classes[next(long, short)].append((outage.day.year, minutes))
    yearly = Counter(year for members in classes.values() for year, _ in members)

    def share(members: list[tuple[int, float]]) -> float:
        if settings.long_fault_shares == "pooled":
            return len(members) / yearly.total()
        return sum(1 / yearly[year] for year, _ in members) / len(yearly)

    return [
        EstimatedFaultDuration(
            name=name,
            faults=len(members),
            mean_minutes=fmean(minutes for _, minutes in members) if members else None,
            share=min(share(members), 1.0) if yearly else None,
        )
        for name, members in classes.items()
    ]


def _wear_share(outages: Outages, rates: Sequence[EstimatedFaultRate]) -> float | None:
    """Among the classed faults that make up the `other` rates of lines and cables."""
    apart = {(r.component, r.cause) for r in rates if r.cause != "other" and not r.folded}
    classes = Counter(
        outage.cause_class
        for outage in outages
        if outage.component in LINES and (outage.component, outage.cause) not in apart
    )
    classed = classes["wear"] + classes["random"]
    return classes["wear"] / classed if classed >= FEW_FAULTS else None


def _as_set(
    base: FaultRateSet,
    rates: Sequence[EstimatedFaultRate],
    durations: Sequence[EstimatedFaultDuration],
    wear_share: float | None,
) -> FaultRateSet:
    content = base.model_dump()
    for rate in rates:
        if rate.rate_per_100_per_year is not None:
            content["rates_per_100_per_year"][rate.name] = rate.rate_per_100_per_year
    for each in durations:
        if each.name not in LONG_CLASSES:
            if each.mean_minutes is not None:
                content["repair_minutes"][each.name] = each.mean_minutes
        elif each.share is not None:
            content["long_faults"][each.name]["share"] = each.share
            if each.mean_minutes is not None:
                content["long_faults"][each.name]["mean_minutes"] = each.mean_minutes
            # A log's durations span all causes, and hold the manually reclosed faults.
            content |= {"long_fault_scope": "all", "manual_reclosing_share": 0}
    if wear_share is not None:
        content["wear_share"] = wear_share
    borrowed = [rate.name for rate in rates if rate.rate_per_100_per_year is None]
    content["caveats"] = (
        [f"Not estimated, but taken from another set: {', '.join(borrowed)}.", *base.caveats[:19]]
        if borrowed
        else []
    )
    return FaultRateSet.model_validate(content)
