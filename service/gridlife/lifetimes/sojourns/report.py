"""The report and the workbook of a sojourn-time analysis."""

from collections.abc import Sequence

from gridlife.kit import report as r
from gridlife.kit.locale import Language, Locale, Phrase
from gridlife.kit.report import Column, Html
from gridlife.kit.workbook import Sheet, record_sheet, warning_sheet
from gridlife.lifetimes.sojourns.notices import NOTICES
from gridlife.lifetimes.sojourns.schemas import (
    GradeImprovement,
    GradeTransition,
    MeanInterval,
    SojournInputs,
    SojournResult,
)

_FLAGGED_SHOWN = 20
_BASES: dict[str, Phrase] = {
    "fitted": Phrase("Inspections"),
    "expert": Phrase("Expert"),
    "stored_model": Phrase("Stored model"),
    "none": Phrase("None", "it is missing"),
}
_SAMPLE: dict[str, Phrase] = {
    "components": Phrase("Components graded"),
    "components_graded_once": Phrase("Graded only once"),
    "components_censored": Phrase("Removed before grade 5"),
    "pairs_used": Phrase("Pairs used"),
    "pairs_censored": Phrase("Pairs with work between"),
    "pairs_improved": Phrase("Pairs that improved"),
    "pairs_from_grade_5": Phrase("Pairs that stayed in grade 5"),
}


def _span(t: Locale, interval: MeanInterval) -> str:
    low, high = t.brief(interval.low_years), t.brief(interval.high_years)
    if interval.low_years and interval.high_years:
        return f"{low}\N{EN DASH}{high}"
    if interval.high_years:
        return t("under {years}", years=high)
    return t("over {years}", years=low) if interval.low_years else low


def _lead(t: Locale, result: SojournResult) -> Html:
    if result.years_to_grade_5 is None:
        text = t("The inspections are too few to give a lifetime.")
        return r.lead(text, tone="caution")
    years = t.brief(result.years_to_grade_5)
    if interval := result.years_to_grade_5_interval:
        return r.lead(
            t(
                "A new component takes {years} years on average to reach grade 5 "
                "({level} interval: {span}).",
                years=years,
                level=t.percent(result.confidence, None),
                span=_span(t, interval),
            )
        )
    text = t(
        "A new component takes {years} years on average to reach grade 5. Part of that is not "
        "from the inspections.",
        years=years,
    )
    return r.lead(text, tone="caution")


def _times(t: Locale, result: SojournResult) -> Html:
    years, grade = t("years"), t("Grade")
    level = t("{level} interval", level=t.percent(result.confidence, None))
    mean = t.within("time in a grade", "Mean")
    ranges = [
        r.Range(
            t.within("with room for the word", "Grade {grade}", grade=g.grade),
            g.interval.low_years,
            g.mean_years,
            g.interval.high_years,
        )
        for g in result.grades
        if g.basis == "fitted" and g.mean_years and g.interval.low_years and g.interval.high_years
    ]
    columns: list[str | Column] = [
        grade,
        t("Basis"),
        Column(mean, years),
        Column(level, years),
        Column(t("10th percentile"), years),
        Column(t("Pairs from it")),
        Column(t("Seen to leave")),
    ]
    rows = (
        [
            str(g.grade),
            t(_BASES[g.basis]),
            t.brief(g.mean_years),
            _span(t, g.interval),
            t.brief(g.p10_years, 2),
            t.number(g.pairs),
            t.number(g.exits if g.grade < 5 else None),
        ]
        for g in result.grades
    )
    axis = r.Axis(t("Years in the grade"))
    return r.section(
        t("Time in each grade"),
        r.table(columns, rows),
        r.note(
            t(
                "The interval is what the inspections alone say about the mean, not the spread "
                "between components. They cannot tell how long a component stands in grade 5."
            )
        ),
        r.figure(
            r.range_chart(t, ranges, axis, span_label=level, middle_label=mean),
            t("The grades estimated from inspections."),
        )
        if ranges
        else None,
    )


def _changes(t: Locale, transitions: Sequence[GradeTransition]) -> Html:
    cells = {
        (c.from_grade, c.to_grade): r.noted(t.number(c.observed), t.number(c.expected, 1))
        for c in transitions
    }
    return r.section(
        t("Changes of grade"),
        r.table(
            [t("From"), *(Column(t("To {grade}", grade=to)) for to in range(1, 6))],
            (
                [str(first), *(cells.get((first, to), "") for to in range(1, 6))]
                for first in sorted({c.from_grade for c in transitions})
            ),
        ),
        r.note(t("Observed pairs, and below them what the model fitted to them expects.")),
    )


def _flagged(t: Locale, result: SojournResult) -> Html:
    rows = (
        [
            item.component or str(item.component_id or f"pairs[{item.pair_index}]"),
            r.noted(str(item.from_grade), t.date(item.from_date) if item.from_date else None),
            r.noted(str(item.to_grade), t.date(item.to_date) if item.to_date else None),
            t.number(item.count),
        ]
        for item in result.improvements[:_FLAGGED_SHOWN]
    )
    names = [t("Component"), t("From"), t("To")]
    more = t("The workbook lists more.")
    return r.section(
        t("Grades that improved"),
        r.table([*names, Column(t("Pairs"))], rows),
        r.note(more) if len(result.improvements) > _FLAGGED_SHOWN else None,
    )


def report(inputs: SojournInputs, result: SojournResult, lang: Language) -> str:
    t = Locale(lang)
    counts = ((t(label), getattr(result.sample, name)) for name, label in _SAMPLE.items())
    return r.page(
        t,
        t("Sojourn times"),
        _lead(t, result),
        r.warnings(t, result.warnings, NOTICES),
        _times(t, result),
        _changes(t, result.transitions) if result.transitions else None,
        r.section(
            t("Evidence"),
            r.facts((label, t.number(count)) for label, count in counts if count is not None),
        ),
        _flagged(t, result) if result.improvements else None,
        subject=t.stored(*inputs.subject) if inputs.subject else None,
        details=[t.date(inputs.as_of)] if inputs.as_of else [],
    )


def sheets(inputs: SojournInputs, result: SojournResult) -> list[Sheet]:
    total = result.years_to_grade_5_interval
    summary = {
        "kind": inputs.kind,
        "material": inputs.material,
        "status": result.status,
        "lifetime_ends": result.lifetime_ends,
        "years_to_grade_5": result.years_to_grade_5,
        "years_to_grade_5_low": total.low_years if total else None,
        "years_to_grade_5_high": total.high_years if total else None,
        "confidence": result.confidence,
    } | dict(result.sample)
    grades = [
        dict(grade.interval) | grade.model_dump(exclude={"interval"}) for grade in result.grades
    ]
    columns = [
        "grade",
        "basis",
        "mean_years",
        "low_years",
        "high_years",
        "p10_years",
        "pairs",
        "exits",
    ]
    return [
        Sheet("Grades", columns, [[grade[name] for name in columns] for grade in grades]),
        Sheet("Summary", ["name", "value"], summary.items()),
        record_sheet("Transitions", GradeTransition, result.transitions),
        Sheet(
            "Pairs", ["from_grade", "to_grade", "interval_years", "count"], inputs.evidence.pairs
        ),
        record_sheet("Improvements", GradeImprovement, result.improvements),
        warning_sheet(result.warnings),
    ]
