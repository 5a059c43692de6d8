"""Gas levels, typical values, gassing rates and the core criteria."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, get_args

from gridlife.engine.transformer_grades import spans
from gridlife.engine.transformer_grades.faults import match
from gridlife.engine.transformer_grades.scales import surely
from gridlife.kit.schemas import Notice
from gridlife.transformers.condition.fault_types import fault_types, gas_ratios, key_gases
from gridlife.transformers.condition.findings import (
    CoreGrades,
    GasFindings,
    GasLevels,
    GassingRate,
    SampledValue,
    SamplingAction,
    TypicalComparison,
)
from gridlife.transformers.condition.notices import notice
from gridlife.transformers.condition.thresholds import (
    Equipment,
    FaultGas,
    GasOrTotal,
    TransformerThresholds,
)
from gridlife.transformers.condition.values import (
    Taken,
    Values,
    combined,
    graded,
    open_grades,
    sampled_fields,
    worst_of,
    written,
)
from gridlife.transformers.oil_samples.readings import COMBUSTIBLE

FAULT_GASES: tuple[FaultGas, ...] = get_args(FaultGas)
_COLUMNS: tuple[GasOrTotal, ...] = get_args(GasOrTotal)
_ACTIONS: tuple[SamplingAction, ...] = (*get_args(SamplingAction), "failure_risk")


@dataclass(frozen=True)
class GasEvidence:
    current: Values
    earlier: Values = field(default_factory=dict)
    """For each gas, the reading that its rate is reckoned from."""
    by_sample: Sequence[Values] = ()
    """Each sample's gases, newest first, for the ratios, if `current` may mix samples."""
    oil_mass_kg: float | None = None
    oil_density_kg_m3: float | None = None
    tap_changer_shares_gas: bool = False
    equipment: Equipment = "power_transformer"
    oil_hotter_than_load_explains: bool = False
    burnt_laminations_seen: bool = False


def _beside(name: str, taken: Taken, usual: tuple[float, float]) -> TypicalComparison:
    low, high = usual
    position: Any = "undetermined"
    if surely(taken.span, "above", high):
        position = "above"
    elif surely(taken.span, "below", low):
        position = "below"
    elif surely(taken.span, "at_least", low) and surely(taken.span, "at_most", high):
        position = "within"
    fields = sampled_fields(name, taken)
    return TypicalComparison(**fields, typical_from=low, typical_to=high, position=position)


def _intervals(given: GasEvidence) -> Iterator[tuple[FaultGas, Taken, Taken, int]]:
    """For each gas with a rate: the two readings, and the days between them."""
    for gas in FAULT_GASES:
        before, after = given.earlier.get(gas), given.current.get(gas)
        if before and after and before.sampled_on and after.sampled_on:
            yield gas, before, after, (after.sampled_on - before.sampled_on).days


def _rates(given: GasEvidence, density: float) -> tuple[Values, Values]:
    """By gas, in ppm/year and in ml/day."""
    yearly: dict[str, Taken] = {}
    volumes: dict[str, Taken] = {}
    for gas, before, after, days in _intervals(given):
        yearly[gas] = Taken(spans.ppm_per_year(before.span, after.span, days), *after[1:])
        if given.oil_mass_kg:
            volume = spans.ml_per_day(before.span, after.span, days, given.oil_mass_kg, density)
            volumes[gas] = Taken(volume, *after[1:])
    return yearly, volumes


def _listed_rates(
    given: GasEvidence,
    yearly: Values,
    volumes: Values,
    usual: Mapping[FaultGas, tuple[float, float]],
) -> list[GassingRate]:
    return [
        GassingRate(
            gas=gas,
            from_sample_id=before.sample_id,
            from_sampled_on=before.sampled_on,
            to_sample_id=after.sample_id,
            to_sampled_on=after.sampled_on,
            days=days,
            ppm_per_year=_beside(f"{gas}_ppm_per_year", yearly[gas], usual[gas]),
            ml_per_day=SampledValue(**sampled_fields(f"{gas}_ml_per_day", volumes[gas]))
            if volumes
            else None,
        )
        for gas, before, after, days in _intervals(given)
    ]


def _core(
    given: GasEvidence, ppm: Values, volumes: Values, limits: TransformerThresholds
) -> CoreGrades:
    table = limits.core
    wanted = [(str(gas), ppm.get(gas), steps) for gas, steps in sorted(table.steps_ppm.items())]
    for gas, steps in sorted(table.steps_ml_per_day.items()):
        wanted.append((f"{gas}_ml_per_day", volumes.get(gas), steps))
    found = worst_of([graded(name, taken, steps) for name, taken, steps in wanted if taken])
    for sign, grade in (("oil_hotter_than_load_explains", 3), ("burnt_laminations_seen", 5)):
        if getattr(given, sign) and grade > (found["grade"] or 0):
            text = f"{sign.replace('_', ' ').capitalize()}: grade {grade}."
            found |= {"grade": grade, "set_by": [sign], "explanation": text}
    acetylene = ppm.get("c2h2")
    return CoreGrades(
        **found,
        missing=[name for name, taken, _ in wanted if not taken],
        source=table.source,
        ratios_corroborate=False,
        needs_review=bool(
            acetylene and surely(acetylene.span, "above", table.review_above_c2h2_ppm)
        ),
    )


def _telling_sample(given: GasEvidence, abnormal: Sequence[str]) -> Values:
    """Ratios must not mix samples, nor name a fault from one that does not show it.

    Take the sample with the most abnormal readings, then the fullest, and then the newest.
    """

    def rank(gases: Values) -> tuple[int, int]:
        held = [(gases[gas], given.current.get(gas)) for gas in abnormal if gas in gases]
        return sum(own == counted for own, counted in held), len(gases)

    return max(given.by_sample, key=rank, default=given.current)


def grade_gases(
    given: GasEvidence, limits: TransformerThresholds, *, lists: bool = True
) -> GasFindings:
    """Without `lists`, `typical_levels` and `rates` are empty. All else is the same."""
    ppm = dict(given.current)
    total = Taken(spans.UNKNOWN)
    if parts := [ppm[gas] for gas in COMBUSTIBLE if gas in ppm]:
        summed = spans.total(ppm.get(gas, total).span for gas in COMBUSTIBLE)
        total = ppm["tdcg"] = combined(summed, parts)
    steps = limits.gas_levels.steps_ppm
    columns = [gas for gas in _COLUMNS if gas in steps]
    found = worst_of([graded(gas, ppm[gas], steps[gas]) for gas in columns if gas in ppm])
    levels = GasLevels(
        **found,
        missing=[gas for gas in columns if gas not in ppm],
        source=limits.gas_levels.source,
        action=_ACTIONS[found["grade"] - 1] if found["grade"] else None,
    )

    usual, usual_rates = dict(limits.typical_gases.ppm), dict(limits.typical_gases.ppm_per_year)
    if given.tap_changer_shares_gas:
        usual["c2h2"] = limits.typical_gases.tap_changer_c2h2_ppm
        usual_rates["c2h2"] = limits.typical_gases.tap_changer_c2h2_ppm_per_year
    typical = [_beside(gas, ppm[gas], usual[gas]) for gas in FAULT_GASES if lists and gas in ppm]
    density = given.oil_density_kg_m3 or limits.oil_density_kg_m3
    yearly, volumes = _rates(given, density)
    core = _core(given, ppm, volumes, limits)

    raised = {each.parameter for each in levels.indicators if each.grade > 1}
    for values, ranges in ((ppm, usual), (yearly, usual_rates)):
        known = (gas for gas in FAULT_GASES if gas in values)
        raised |= {gas for gas in known if surely(values[gas].span, "above", ranges[gas][1])}
    fast = {each.parameter for each in core.indicators if each.grade > 1}
    abnormal = [gas for gas in _COLUMNS if gas in raised or f"{gas}_ml_per_day" in fast]
    ratios, listed = gas_ratios(_telling_sample(given, abnormal))
    core.ratios_corroborate = match(ratios, limits.core.corroborating_ratios) == "yes"
    return GasFindings(
        grade=levels.grade,
        **fault_types(ratios, abnormal, limits.fault_types, given.equipment),
        abnormal=abnormal,
        tdcg_ppm=SampledValue(**sampled_fields("tdcg", total)),
        levels=levels,
        typical_levels=typical,
        rates=_listed_rates(given, yearly, volumes, usual_rates) if lists else [],
        ratios=listed,
        key_gases=key_gases(ppm, abnormal, {gas: steps[gas][0].limit for gas in columns}),
        core=core,
        sources={
            "typical_gases": limits.typical_gases.source,
            "fault_types": limits.fault_types.source,
        },
    )


def gas_warnings(
    given: GasEvidence, gas: GasFindings, limits: TransformerThresholds
) -> Iterator[Notice]:
    if gas.levels.missing:
        yield notice("parameters_missing", parameters=", ".join(gas.levels.missing))
    yield from open_grades(gas.levels)
    yield from open_grades(gas.core)
    if given.tap_changer_shares_gas:
        yield notice("tap_changer_gas")
    if gas.core.needs_review:
        value, limit = written(given.current["c2h2"].span), limits.core.review_above_c2h2_ppm
        yield notice("acetylene_needs_review", value=value, limit=f"{limit:g}")
    if gas.core.grade and gas.core.grade >= 3 and not given.burnt_laminations_seen:
        yield notice("core_not_proven", grade=gas.core.grade)
    named = gas.fault_types and "undetermined" not in gas.fault_types
    if named and set(gas.abnormal) <= {"co", "co2", "tdcg"} and gas.abnormal != ["tdcg"]:
        yield notice("only_carbon_oxides")
    intervals = [days for *_, days in _intervals(given)]
    if not intervals:
        yield notice("no_rates")
        return
    if not given.oil_mass_kg:
        yield notice("no_oil_mass")
    if (days := min(intervals)) < limits.short_interval_days:
        yield notice("short_interval", days=days)
    if "T3" in gas.fault_types and "c2h2" in given.earlier and "c2h2" in given.current:
        rise = spans.ppm_per_year(given.earlier["c2h2"].span, given.current["c2h2"].span, 1)
        if surely(rise, "above", 0):
            yield notice("very_hot_fault")
