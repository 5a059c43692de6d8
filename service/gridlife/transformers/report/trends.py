"""The samples over time, against the limits that grade them."""

import re
from collections.abc import Mapping, Sequence
from datetime import date

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.notices import render
from gridlife.kit.report import Html
from gridlife.kit.report.trends import (
    Event,
    Limit,
    Point,
    Standing,
    Trend,
    TrendLabels,
    trend_charts,
)
from gridlife.kit.schemas import Notice
from gridlife.transformers.condition.thresholds import GradeStep
from gridlife.transformers.names import (
    parameter_name,
)
from gridlife.transformers.oil_samples.load import LabSample
from gridlife.transformers.oil_samples.notices import NOTICES
from gridlife.transformers.oil_samples.readings import Reading
from gridlife.transformers.report import words
from gridlife.transformers.report.record import TransformerRecord

_GASES = dict.fromkeys(("h2", "ch4", "c2h2", "c2h4", "c2h6", "co", "co2", "tdcg"), "ppm")
_OIL = {
    "acidity_mg_koh_per_g": "mg KOH/g",
    "interfacial_tension_mn_per_m": "mN/m",
    "breakdown_kv": "kV",
    "water_at_60c_ppm": "ppm",
    "water_ppm": "ppm",
    "inhibitor_percent": "%",
    "colour": "",
    "dissipation_factor": "",
    "water_in_paper_percent": "%",
    "furfural_ppm": "ppm",
    "paper_dp": "",
}
_Readings = Sequence[tuple[LabSample, Mapping[str, Reading]]]


def _year(day: date) -> float:
    return day.year + (day.timetuple().tm_yday - 1) / 366


def standing(record: TransformerRecord, sample: LabSample) -> Standing:
    return "excluded" if sample.excluded else "flagged" if sample.id in record.doubts else "counted"


def _with_total(sample: LabSample) -> dict[str, Reading]:
    """The total of only some gases is a lower bound."""
    total = sample.tdcg
    if total is None:
        return sample.ppm
    return {**sample.ppm, "tdcg": Reading(total.ppm, ">" if total.missing else "=")}


def _point(t: Locale, record: TransformerRecord, sample: LabSample, given: Reading | None) -> Point:
    return Point(
        _year(sample.sampled_on),
        given.value if given else None,
        f"{t.date(sample.sampled_on)}: {words.reading(t, given)}",
        given.relation if given else "=",
        standing(record, sample),
    )


def _graded(t: Locale, steps: Sequence[GradeStep]) -> list[Limit]:
    return [Limit(f"{t.exact(step.limit)} ({step.grade})", step.limit) for step in steps]


def _limits(t: Locale, record: TransformerRecord) -> dict[str, list[Limit]]:
    given = record.thresholds
    limits = {str(gas): _graded(t, steps) for gas, steps in given.gas_levels.steps_ppm.items()}
    limits |= {name: _graded(t, steps) for name, steps in given.oil_grades.steps.items()}
    top_up, dark = given.oil_advice.top_up_at_inhibitor_percent, given.oil_advice.colour_limit
    return limits | {
        "water_ppm": limits.get("water_at_60c_ppm", []),
        "inhibitor_percent": [Limit(t.exact(top_up), top_up)],
        "colour": [Limit(t.exact(dark), dark)],
    }


def _figure(
    t: Locale, record: TransformerRecord, title: str, units: Mapping[str, str], readings: _Readings
) -> Html | None:
    """A sample without this kind of analysis makes no gap in it."""
    limits, taken = _limits(t, record), [pair for pair in readings if pair[1]]
    trends = [
        Trend(
            ", ".join(filter(None, [parameter_name(t, name), unit])),
            [_point(t, record, sample, values.get(name)) for sample, values in taken],
            limits.get(name, []),
        )
        for name, unit in units.items()
        if any(name in values for _, values in taken)
    ]
    if not trends:
        return None
    labels = TrendLabels(
        measured=t("Measured"),
        below=t("Below this value"),
        above=t("Above this value"),
        flagged=t("Doubtful sample, counted"),
        excluded=t("Excluded sample"),
        limit=t("Limit (grade beyond it)"),
        event=t("Measure"),
    )
    events = _events(t, record)
    return report.figure(
        trend_charts(t, title, trends, events, labels),
        t(
            "The line breaks where a value was not reported. Limits far above the values are not "
            "drawn."
        ),
        *(f"{event.mark}: {event.hint}." for event in events),
        title=title,
    )


def _events(t: Locale, record: TransformerRecord) -> list[Event]:
    """Routine analyses are left out: the samples show them."""
    done = [each for each in record.unit.measures if each.kind != "oil_analysis"]
    return [
        Event(
            _year(each.done_on),
            str(number),
            f"{words.term(t, record.terms, each.kind)}, {t.date(each.done_on)}",
        )
        for number, each in enumerate(done, 1)
    ]


def _doubts(t: Locale, doubts: Sequence[Notice]) -> Html:
    """Each ends with a sentence of advice, which is given once."""
    # A full stop after a digit may be that of a date.
    texts = [re.split(r"(?<=\D\.) ", render(t, each, NOTICES), maxsplit=1) for each in doubts]
    advice = dict.fromkeys(sentence for text in texts for sentence in text[1:])
    return report.join(report.bullets(text[0] for text in texts), " ".join(advice))


def _set_apart(t: Locale, record: TransformerRecord) -> Html | None:
    rows = [
        [
            words.dated(t, each.sampled_on),
            t("Excluded") if each.excluded else t("Doubtful"),
            each.exclusion_reason or _doubts(t, record.doubts[each.id]),
        ]
        for each in record.samples
        if standing(record, each) != "counted"
    ]
    if not rows:
        return None
    return report.subsection(
        t("Doubtful and excluded samples"),
        report.table([t("Sampled"), t("Status"), t.within("a person's reason", "Why")], rows),
    )


def section(t: Locale, record: TransformerRecord) -> Html | None:
    if not record.samples:
        return None
    gases = [(sample, _with_total(sample)) for sample in record.samples]
    oil = [(sample, sample.oil) for sample in record.samples]
    return report.section(
        t("Trends"),
        _figure(t, record, t("Gases in the oil"), _GASES, gases),
        _figure(t, record, t("The oil"), _OIL, oil),
        _set_apart(t, record),
    )
