"""The three grades, with the value and the limit that set each."""

from gridlife.kit import report
from gridlife.kit.locale import MISSING, Locale, Phrase, in_sentence
from gridlife.kit.notices import render
from gridlife.kit.report import Column, Html
from gridlife.transformers.condition.findings import GradedValue, IndicatorGrades
from gridlife.transformers.condition.notices import NOTICES
from gridlife.transformers.condition.schemas import ModelGrade, TransformerCondition
from gridlife.transformers.life.schemas import MODELS
from gridlife.transformers.names import (
    model_name,
    parameter_name,
)
from gridlife.transformers.report import faults, words

_COMPARISONS: dict[str, Phrase] = {
    "above": Phrase("above {limit}"),
    "at_least": Phrase("at least {limit}"),
    "below": Phrase("below {limit}"),
    "at_most": Phrase("at most {limit}"),
}
_ACTIONS: dict[str | None, Phrase] = {
    "resample": Phrase("Take a new sample, to find the rate."),
    "establish_trend": Phrase("Establish a trend at once."),
    "failure_risk": Phrase("Continued service risks failure."),
}


def indicators(condition: TransformerCondition) -> dict[str, IndicatorGrades | None]:
    gas = condition.gas
    return {
        "insulation_ageing": condition.oil,
        "local_breakdown": gas.levels if gas else None,
        "core_currents": gas.core if gas else None,
    }


def _limit(t: Locale, value: GradedValue) -> str:
    return t(_COMPARISONS[value.comparison], limit=t.exact(value.limit))


def set_by(t: Locale, grades: IndicatorGrades | None) -> str:
    if grades is None or grades.grade is None:
        return t("No sample gives a grade.")
    if grades.grade == 1:
        return t("No value passes its first limit.")
    return " ".join(
        t(
            "{parameter} {value} is {beyond_limit}.",
            parameter=parameter_name(t, each.parameter),
            value=words.sampled(t, each),
            beyond_limit=_limit(t, each),
        )
        for each in grades.indicators
        if each.parameter in grades.set_by
    )


def _reason(t: Locale, model: ModelGrade, grades: IndicatorGrades | None) -> Html:
    if model.basis != "override" or model.override is None:
        return report.noted(
            set_by(t, grades), t.date(model.sampled_on) if model.sampled_on else None
        )
    who, day = model.override.created_by, t.date(model.override.assessed_on)
    sampled = [set_by(t, grades)]
    if model.computed_grade:
        sampled.insert(0, t("The samples give grade {grade}.", grade=model.computed_grade))
    return report.noted(
        t("Overridden by {who} on {day}: {reason}", who=who, day=day, reason=model.override.reason),
        " ".join(sampled),
    )


def summary(t: Locale, condition: TransformerCondition) -> Html:
    found = indicators(condition)
    rows = (
        [
            model_name(t, name),
            report.noted(model.grade, t(words.GRADES[model.grade[0]])) if model.grade else MISSING,
            _reason(t, model, found[name]),
        ]
        for name, model in ((name, condition.models[name]) for name in MODELS)
    )
    columns = [t("Failure model"), t("Grade"), t.within("a person's reason", "Why")]
    return report.section(
        t("Condition"),
        report.table(columns, rows),
        report.note(
            t("Grades run from 1 (no sign of weakening) to 5. The worst value sets the grade.")
        ),
    )


def _table(t: Locale, grades: IndicatorGrades) -> Html:
    columns: list[str | Column] = [
        t.within("what is measured", "Quantity"),
        Column(t("Value")),
        Column(t("Limit")),
        Column(t("Grade")),
        Column(t("Sampled")),
    ]
    rows = (
        [
            parameter_name(t, each.parameter),
            words.sampled(t, each),
            _limit(t, each),
            "–".join(map(str, sorted({each.grade, each.grade_at_worst}))),
            words.dated(t, each.sampled_on),
        ]
        for each in grades.indicators
    )
    setting = [n for n, each in enumerate(grades.indicators) if each.grade == grades.grade != 1]
    missing = ", ".join(in_sentence(parameter_name(t, name)) for name in grades.missing)
    return report.join(
        report.table(columns, rows, highlight=setting) if grades.indicators else None,
        report.note(
            t("Not known: {names}.", names=missing) if missing else None,
            t("Limits from: {source}.", source=grades.source),
        ),
    )


def in_full(t: Locale, condition: TransformerCondition) -> Html | None:
    oil, gas, parts = condition.oil, condition.gas, []
    if oil:
        advice = report.bullets(render(t, each, NOTICES) for each in oil.advice)
        parts.append(report.subsection(t("Oil quality"), _table(t, oil), advice))
    if gas:
        action = _ACTIONS.get(gas.levels.action)
        ratios = t("The gas ratios are those of a hot core.")
        parts += [
            report.subsection(
                t("Gas levels"),
                _table(t, gas.levels),
                report.paragraph(t(action)) if action else None,
            ),
            report.subsection(
                t("Core criteria"),
                _table(t, gas.core),
                report.paragraph(ratios) if gas.core.ratios_corroborate and gas.abnormal else None,
            ),
        ]
    if not parts:
        return None
    return report.section(
        t("The values behind the grades"),
        parts,
        gas and [faults.rates(t, gas), faults.fault_type(t, gas)],
    )
