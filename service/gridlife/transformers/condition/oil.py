"""The oil's grade, and what each indicator advises."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gridlife.engine.transformer_grades.scales import Comparison, reached, surely
from gridlife.engine.transformer_grades.spans import Span, ratio
from gridlife.kit.schemas import Notice
from gridlife.transformers.condition.findings import OilAdvice, OilQuality, SampledValue
from gridlife.transformers.condition.notices import notice
from gridlife.transformers.condition.thresholds import OilAdviceTable, TransformerThresholds
from gridlife.transformers.condition.values import (
    Values,
    combined,
    graded,
    open_grades,
    sampled_fields,
    worst_of,
    written,
)

ACIDITY, TENSION = "acidity_mg_koh_per_g", "interfacial_tension_mn_per_m"
INHIBITOR, WATER, CORRECTED_WATER = "inhibitor_percent", "water_ppm", "water_at_60c_ppm"
UNGRADED = (INHIBITOR, "colour", "dissipation_factor")
OIL_VALUES = (ACIDITY, TENSION, "breakdown_kv", CORRECTED_WATER, WATER, *UNGRADED)


class _Rung(NamedTuple):
    when: Comparison
    limit: float
    code: str


def _advice(code: str, parameter: str, value: Span, limit: float) -> OilAdvice:
    said = notice(code, parameter=parameter, value=written(value), limit=f"{limit:g}")
    return OilAdvice(parameter=parameter, **dict(said))


def _climb(
    parameter: str, value: Span, rungs: Sequence[_Rung], fine: str | None
) -> list[OilAdvice]:
    sure, possible = reached(value, rungs)
    found = [_advice(sure.code, parameter, value, sure.limit)] if sure else []
    if possible and possible != sure:
        found.append(_advice("advice_undetermined", parameter, value, possible.limit))
    elif fine and not sure:
        found.append(_advice(fine, parameter, value, rungs[0].limit))
    return found


def _advise(values: Values, index: Span | None, table: OilAdviceTable) -> Iterator[OilAdvice]:
    acidity = values[ACIDITY].span if ACIDITY in values else None
    if acidity:
        rungs = [
            _Rung("at_least", table.monitor_from_acidity, "acidity_monitor"),
            _Rung("at_least", table.regenerate_from_acidity, "acidity_regenerate"),
            _Rung("above", table.regenerate_at_once_above_acidity, "acidity_regenerate_at_once"),
            _Rung("above", table.assess_above_acidity, "acidity_assess"),
        ]
        yield from _climb(ACIDITY, acidity, rungs, "acidity_acceptable")
    if index:
        low, high = table.regenerate_oxidation_index
        rungs = [
            _Rung("at_most", high, "oxidation_regenerate"),
            _Rung("below", low, "oxidation_change_oil"),
        ]
        yield from _climb("oxidation_index", index, rungs, "oxidation_acceptable")
    elif acidity and TENSION in values:
        yield OilAdvice(parameter="oxidation_index", **dict(notice("oxidation_undetermined")))
    if INHIBITOR in values:
        left = values[INHIBITOR].span
        top_up = _Rung("at_most", table.top_up_at_inhibitor_percent, "inhibitor_top_up")
        yield from _climb(INHIBITOR, left, [top_up], None)
        low, high = table.best_regeneration_inhibitor_percent
        fresh = acidity and surely(acidity, "below", table.regenerate_from_acidity)
        if surely(left, "below", low):
            yield _advice("inhibitor_depleted", INHIBITOR, left, low)
        elif fresh and surely(left, "at_least", low) and surely(left, "at_most", high):
            yield _advice("inhibitor_best_time", INHIBITOR, left, table.regenerate_from_acidity)
    if "colour" in values:
        dark = _Rung("above", table.colour_limit, "colour_dark")
        yield from _climb("colour", values["colour"].span, [dark], None)


def grade_oil(values: Values, thresholds: TransformerThresholds) -> OilQuality:
    """Uncorrected water stands in for corrected water where that is absent."""
    indicators, missing = [], []
    for wanted, steps in thresholds.oil_grades.steps.items():
        name = WATER if wanted == CORRECTED_WATER and wanted not in values else wanted
        if name in values:
            indicators.append(graded(name, values[name], steps))
        else:
            missing.append(wanted)
    others = [
        SampledValue(**sampled_fields(name, values[name])) for name in UNGRADED if name in values
    ]
    index = None
    if ACIDITY in values and TENSION in values:
        index = ratio(values[TENSION].span, values[ACIDITY].span)
    if index:
        taken = combined(index, [values[TENSION], values[ACIDITY]])
        others.append(SampledValue(**sampled_fields("oxidation_index", taken)))
    return OilQuality(
        **worst_of(indicators),
        missing=missing,
        source=thresholds.oil_grades.source,
        other_values=others,
        advice=list(_advise(values, index, thresholds.oil_advice)),
    )


def oil_warnings(oil: OilQuality) -> Iterator[Notice]:
    if oil.grade == 5:
        yield notice("spent_oil_not_failure")
    if oil.missing:
        yield notice("parameters_missing", parameters=", ".join(oil.missing))
    if any(each.parameter == WATER for each in oil.indicators):
        yield notice("water_uncorrected")
    treatments = ("regenerate", "regenerate_at_once", "assess", "change_oil", "top_up")
    if any(each.code.endswith(treatments) for each in oil.advice):
        yield notice("confirm_before_acting")
    yield from open_grades(oil)
