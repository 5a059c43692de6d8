"""From yearly stock, retirements and failures to rates, verdicts and advice."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from gridlife.cohorts.service_level.advice import advise
from gridlife.cohorts.service_level.notices import notice
from gridlife.cohorts.service_level.request import (
    FailureTrend,
    ServiceCohort,
    ServiceLevelInputs,
    SharedFailures,
)
from gridlife.cohorts.service_level.result import (
    CohortService,
    PooledService,
    ServiceLevelResult,
    ServiceRates,
    ServiceYear,
    WaterBenchmark,
)
from gridlife.core.jobs.kinds import Progress
from gridlife.engine.service_level import below, mean_rate, rate, water_grade
from gridlife.kit.schemas import Notice

_FEW_FAILURES = 10


def _total(values: Iterable[float | None]) -> float | None:
    """Unknown if any part is."""
    parts = list(values)
    return None if None in parts else sum(part or 0 for part in parts)


def _percent(share: float | None) -> float | None:
    return None if share is None else 100 * share


def _series(
    cohorts: Sequence[ServiceCohort], shared: Sequence[SharedFailures] = ()
) -> Iterator[ServiceYear]:
    for rows in zip(*(each.years for each in cohorts), strict=True):
        year, stock = rows[0].year, sum(row.quantity for row in rows)
        standing = [row for row in rows if row.quantity or row.failures or row.retired_quantity]
        retired = _total(row.retired_quantity for row in standing or rows)
        extra = sum(each.failures for each in shared if each.year == year)
        failures = _total([extra, *(row.failures for row in standing or rows)])
        yield ServiceYear(
            year=year,
            quantity=stock,
            retired_quantity=retired,
            failures=failures,
            failures_per_unit_year=rate(failures, stock),
            renewal_rate_percent=_percent(rate(retired, stock)),
        )


def _highest(
    inputs: ServiceLevelInputs,
    cohorts: Sequence[ServiceCohort],
    recent: Sequence[ServiceYear],
    counted: Sequence[SharedFailures],
) -> float:
    """The failure rate if every fault that may lie in these cohorts does."""
    names = {each.name for each in cohorts}
    extra: dict[int, int] = defaultdict(int)
    for each in inputs.shared_failures:
        extra[each.year] += each.failures if names.intersection(each.cohorts) else 0
    for each in counted:
        extra[each.year] -= each.failures
    rates = (rate(_total([row.failures, extra[row.year]]), row.quantity) for row in recent)
    return mean_rate(rates) or 0


def _rates(
    inputs: ServiceLevelInputs,
    cohorts: Sequence[ServiceCohort],
    target: float | None,
    trend: FailureTrend | None = None,
    shared: Sequence[SharedFailures] = (),
) -> ServiceRates:
    years = list(_series(cohorts, shared))
    recent = years[-inputs.mean_years :]
    failing = mean_rate(row.failures_per_unit_year for row in recent)
    meets = None if failing is None or target is None else below(failing, target)
    if meets and target and not below(_highest(inputs, cohorts, recent, shared), target):
        meets = None
    return ServiceRates(
        unit="piece" if cohorts[0].unit == "piece" else "km",
        quantity=years[-1].quantity,
        failures_per_unit_year=failing,
        renewal_rate_percent=mean_rate(row.renewal_rate_percent for row in recent),
        target_failures_per_unit_year=target,
        meets_target=meets,
        advice=advise(trend, meets) if trend else None,
        years=years,
    )


def _cohort(
    inputs: ServiceLevelInputs, cohort: ServiceCohort, network: ServiceRates
) -> CohortService:
    usual = None if cohort.failure_history_group else network.target_failures_per_unit_year
    target = inputs.cohort_targets.get(cohort.name, usual)
    own = _rates(inputs, [cohort], target, inputs.cohort_trends.get(cohort.name))
    pairs = list(zip(own.years, network.years, strict=True))[-inputs.mean_years :]

    def part(field: str) -> float | None:
        """Over the years that count for the network, so that the parts add up to it."""
        return mean_rate(
            rate(getattr(row, field) or 0, whole.quantity)
            for row, whole in pairs
            if getattr(whole, field) is not None
        )

    return CohortService(
        **dict(own),
        name=cohort.name,
        share=part("quantity"),
        network_failures_per_unit_year=part("failures"),
        network_renewal_rate_percent=_percent(part("retired_quantity")),
    )


def _benchmark(inputs: ServiceLevelInputs, network: ServiceRates | None) -> WaterBenchmark | None:
    if inputs.water_loss_percent is None or network is None:
        return None
    repairs, renewal = inputs.leak_repairs_per_km_year, network.renewal_rate_percent
    repairs = network.failures_per_unit_year if repairs is None else repairs
    if repairs is None or renewal is None:
        return None
    return WaterBenchmark(
        grade=water_grade(inputs.water_loss_percent, renewal, repairs),
        water_loss_percent=inputs.water_loss_percent,
        renewal_rate_percent=renewal,
        leak_repairs_per_km_year=repairs,
    )


def _cautions(inputs: ServiceLevelInputs, result: ServiceLevelResult) -> Iterator[Notice]:
    for network in result.networks:
        recent = network.years[-inputs.mean_years :]
        logged = [row.failures or 0 for row in recent if row.failures_per_unit_year is not None]
        renewed = sum(row.renewal_rate_percent is not None for row in recent)
        known = {"failure_years_missing": len(logged), "renewal_years_missing": renewed}
        for code, count in known.items():
            if count < inputs.mean_years:
                yield notice(code, unit=network.unit, count=count, wanted=inputs.mean_years)
        if logged and sum(logged) < _FEW_FAILURES:
            yield notice("few_failures", unit=network.unit, count=sum(logged))
        if network.target_failures_per_unit_year is None:
            yield notice("no_target", unit=network.unit)
    for cohort in result.cohorts:
        if any((row.renewal_rate_percent or 0) > 100 for row in cohort.years):
            yield notice("retired_above_stock", name=cohort.name)
    for pool in result.pooled:
        yield notice("split_on_failure_history", names=", ".join(pool.cohorts))
    if result.water_benchmark:
        yield notice("leak_detection")
    elif inputs.water_loss_percent is not None:
        yield notice("no_water_grade")


def run(inputs: ServiceLevelInputs, progress: Progress) -> ServiceLevelResult:
    targets = {
        "km": inputs.target_failures_per_km_year,
        "piece": inputs.target_failures_per_piece_year,
    }
    networks = {}
    for unit, target in targets.items():
        if members := [each for each in inputs.cohorts if each.unit == unit]:
            shared = [each for each in inputs.shared_failures if each.unit == unit]
            networks[unit] = _rates(inputs, members, target, inputs.trend, shared)
    groups: dict[tuple[str, str], list[ServiceCohort]] = defaultdict(list)
    for cohort in inputs.cohorts:
        if cohort.failure_history_group:
            groups[cohort.failure_history_group, cohort.unit].append(cohort)
    result = ServiceLevelResult(
        mean_first_year=max(inputs.first_year, inputs.last_year - inputs.mean_years + 1),
        last_year=inputs.last_year,
        networks=list(networks.values()),
        cohorts=[_cohort(inputs, each, networks[each.unit]) for each in inputs.cohorts],
        pooled=[
            PooledService(
                **dict(_rates(inputs, group, targets[unit] if len(group) > 1 else None)),
                cohorts=[each.name for each in group],
            )
            for (_, unit), group in groups.items()
        ],
        water_benchmark=_benchmark(inputs, networks.get("km")),
        warnings=list(inputs.warnings),
    )
    result.warnings += _cautions(inputs, result)
    return result
