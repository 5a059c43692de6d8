"""A value with its origin, and its grade with the reason."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cache
from math import inf
from typing import Any, NamedTuple
from uuid import UUID

from gridlife.engine.transformer_grades.scales import OPPOSITE, reached
from gridlife.engine.transformer_grades.spans import Span, below, exactly
from gridlife.kit.schemas import Notice
from gridlife.transformers.condition.findings import GradedValue, IndicatorGrades
from gridlife.transformers.condition.notices import notice
from gridlife.transformers.condition.thresholds import GradeStep
from gridlife.transformers.oil_samples.readings import Reading

_NAMES = {
    "acidity_mg_koh_per_g": ("acidity", "mg KOH/g"),
    "interfacial_tension_mn_per_m": ("interfacial tension", "mN/m"),
    "breakdown_kv": ("breakdown voltage", "kV"),
    "water_at_60c_ppm": ("water at 60 °C", "ppm"),
    "water_ppm": ("uncorrected water", "ppm"),
    "inhibitor_percent": ("inhibitor", "%"),
    "colour": ("colour", ""),
    "dissipation_factor": ("dissipation factor", ""),
    "oxidation_index": ("oxidation index", ""),
}


class Taken(NamedTuple):
    span: Span
    sample_id: UUID | None = None
    sampled_on: date | None = None
    carried_forward: bool = False


Values = Mapping[str, Taken]


def span_of(reading: Reading) -> Span:
    if reading.relation == "<":
        return below(reading.value)
    if reading.relation == ">":
        return Span(reading.value, inf, low_open=True, high_open=True)
    return exactly(reading.value)


def combined(span: Span, parts: Sequence[Taken]) -> Taken:
    """A value worked out from several is as old as the oldest."""
    return Taken(span, *min(parts, key=lambda part: part.sampled_on or date.min)[1:])


@cache
def _name_and_unit(parameter: str) -> tuple[str, str]:
    if parameter in _NAMES:
        return _NAMES[parameter]
    gas, _, rate = parameter.partition("_")
    if rate:
        return f"{gas.upper()} rate", rate.replace("_per_", "/")
    return gas.upper(), "" if "/" in gas else "ppm"


def written(span: Span) -> str:
    if span.is_exact:
        return f"{span.low:.7g}"
    if span.high == inf:
        return f"{'>' if span.low_open else '≥'} {span.low:.7g}"
    if span.low == 0 and span.high_open:
        return f"< {span.high:.7g}"
    return f"{span.low:.7g} to {span.high:.7g}"


def sampled_fields(parameter: str, taken: Taken) -> dict[str, Any]:
    """The fields of a `SampledValue`."""
    low, high = taken.span[:2]
    return {
        "parameter": parameter,
        "unit": _name_and_unit(parameter)[1],
        "value": low if low == high else None,
        "at_least": None if low in (high, -inf) else low,
        "at_most": None if high in (low, inf) else high,
        "sample_id": taken.sample_id,
        "sampled_on": taken.sampled_on,
        "carried_forward": taken.carried_forward,
    }


def graded(parameter: str, taken: Taken, steps: Sequence[GradeStep]) -> GradedValue:
    sure, possible = reached(taken.span, steps)
    grade = sure.grade if sure else 1
    worst = possible.grade if possible else 1
    when, limit = (sure.when, sure.limit) if sure else (OPPOSITE[steps[0].when], steps[0].limit)
    name, unit = _name_and_unit(parameter)
    text = f"{name} {written(taken.span)} {unit}".rstrip()
    if taken.sampled_on:
        carried = "carried forward from" if taken.carried_forward else "sampled"
        text += f" ({carried} {taken.sampled_on})"
    verb = "is" if sure or not possible else "may be"
    text += f" {verb} {when.replace('_', ' ')} {limit:.7g}: grade {grade}"
    if worst > grade:
        text += f", but it could be {worst}"
    return GradedValue(
        **sampled_fields(parameter, taken),
        grade=grade,
        grade_at_worst=worst,
        comparison=when,
        limit=limit,
        explanation=text,
    )


def worst_of(indicators: Sequence[GradedValue]) -> dict[str, Any]:
    """The fields of `IndicatorGrades` that follow from the indicators."""
    grade = max((each.grade for each in indicators), default=None)
    setting = [each for each in indicators if each.grade == grade]
    text = "; ".join(each.explanation for each in setting) or "nothing that gives a grade is known"
    return {
        "grade": grade,
        "set_by": [each.parameter for each in setting],
        "explanation": f"{text[0].upper()}{text[1:]}.",
        "indicators": indicators,
    }


def open_grades(grades: IndicatorGrades) -> Iterator[Notice]:
    """A warning for each bounded value that could make the whole grade worse."""
    for each in grades.indicators:
        if each.grade_at_worst > (grades.grade or 1):
            yield notice(
                "grade_open", parameter=each.parameter, grade=each.grade, worst=each.grade_at_worst
            )
