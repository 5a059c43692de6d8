"""The line's worst components, and the failures to expect under each alternative."""

from itertools import accumulate

from gridlife.assets.catalogue.names import kind_name, material_name
from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Axis, Column, Content, Curve, Html
from gridlife.kit.report.lines import several_lines
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.report.choice import named, recommended_rows
from gridlife.renewal.cost_benefit.report.costs import charted
from gridlife.renewal.cost_benefit.result import CostBenefitResult, FailureCounts, WorstComponent

_MAX_LISTED = 12
_MAX_CURVES = 4
_MAX_NAMED = 3


def worst_components_section(t: Locale, result: CostBenefitResult) -> Html:
    title = t("The components in worst condition")
    worst = result.worst_components[:_MAX_LISTED]
    if not worst and result.alternatives[0].failures.series:
        return Html()
    if not worst:
        empty = t("There are no components to list.")
        return report.section(title, report.paragraph(empty))
    period = t.years(result.assumptions.economics.horizon_years)
    chance = t("Chance of failing")
    chances = [Column(chance, t("next year")), Column(chance, t("within {period}", period=period))]
    if by_condition := result.method == "condition":
        chance = t("Chance of grade 5")
        chances = [Column(chance, t("within {period}", period=t.years(n))) for n in (5, 10)]
    columns: list[str | Column] = [
        t("Component"),
        t("Grade"),
        Column(t("Age"), t("years")),
        *chances,
        t("Replaced in"),
    ]
    rows: list[list[Content]] = [
        [
            _component(t, part),
            report.noted(str(part.grade), t(words.GRADES[part.grade]))
            if part.grade
            else t.within("it is missing", "none"),
            t.number(part.age_years),
            *map(t.chance, _chances(part, by_condition=by_condition)),
            _replaced_in(t, result, part),
        ]
        for part in worst
    ]
    listed, total = t.number(sum(part.count for part in worst)), t.number(result.component_count)
    no_model = t(
        "A dash means that there is no lifetime model for it, so its failures are not counted."
    )
    return report.section(
        title,
        report.table(columns, rows),
        report.note(
            t(
                "Components listed: {listed} of {total}. Grades run from 1 (as new) to 5 "
                "(immediate danger). The chances are for each single component if nothing is "
                "done.",
                listed=listed,
                total=total,
            ),
            no_model if any(p.failure_probability_in_horizon is None for p in worst) else None,
        ),
    )


def _chances(part: WorstComponent, *, by_condition: bool) -> list[float | None]:
    if by_condition:
        return [part.grade_5_probability_in_5_years, part.grade_5_probability_in_10_years]
    return [part.failure_probability_next_year, part.failure_probability_in_horizon]


def _component(t: Locale, part: WorstComponent) -> Html:
    name = kind_name(t, part.kind)
    if part.count > 1:
        name += f" × {t.number(part.count)}"
    if part.pylon:
        name = t("{component}, pylon {pylon}", component=name, pylon=part.pylon)
    remarks = [
        part.material and material_name(t, part.kind, part.material),
        part.external_id or (None if part.pylon else part.id),
    ]
    return report.noted(name, " · ".join(remark for remark in remarks if remark))


def _replaced_in(t: Locale, result: CostBenefitResult, part: WorstComponent) -> str:
    """Names where they are few and short; otherwise a count, and what the reader most needs."""
    names, chosen = part.replaced_in, result.recommendation.name
    if not names:
        return t("no alternative")
    if len(names) <= _MAX_NAMED and sum(map(len, names)) <= 50:
        return ", ".join(names)
    measures = len(result.alternatives) - 1
    share = t("{count} of {measures} measures", count=len(names), measures=measures)
    if chosen in names:
        return t("{share}, the recommended included", share=share)
    return t("{share}, not the recommended", share=share) if chosen else share


def failures_section(t: Locale, result: CostBenefitResult) -> Html:
    """The failures behind the costs; nothing where none is expected."""
    counts = [option.failures for option in result.alternatives]
    if not any(each.wear + each.random + each.series for each in counts):
        return Html()
    series = any(each.series for each in counts)
    wear = not series or any(each.wear for each in counts)
    period = t.years(result.assumptions.economics.horizon_years)
    over = t("in {period}", period=period)
    of_wear = [
        Column(t("Wear failures"), over),
        Column(t("Of these, outages"), over),
        Column(t("Wear outages"), t("per 100 km a year")),
    ]
    first = t("First wear failure")
    if by_condition := result.method == "condition":
        of_wear[:2], first = [Column(t("Wear outages"), over)], t("First wear outage")
    if series:
        first = t("First failure, other faults aside")
    table = report.table(
        [
            t("Alternative"),
            *(of_wear if wear else []),
            *([Column(t("Given as a series"), over)] if series else []),
            Column(t("Other faults"), over),
            Column(first, t("typically after")),
        ],
        (
            [
                words.alternative_name(t, option.name),
                *(_wear_cells(t, option.failures)[by_condition:] if wear else []),
                *([t.number(option.failures.series, 1)] if series else []),
                t.number(option.failures.random, 1),
                _typical_wait(t, option.first_failure.p50_years, period),
            ]
            for option in result.alternatives
        ),
        highlight=recommended_rows(result),
    )
    return report.section(
        t("Failures to expect"),
        # The spreadsheet's yearly failures are its point estimate, unlike the table's.
        _failure_curves(t, result) if result.expected_kind == "exact_expectation" else None,
        table,
        report.note(
            t(
                "Compare the outages per 100 km with the company's own fault log. If the log shows "
                "far fewer, the savings are too high."
            )
            if wear
            else t(
                "Compare the series with the company's own fault log. If the log shows far "
                "fewer, the savings are too high."
            )
        ),
    )


def _wear_cells(t: Locale, counts: FailureCounts) -> list[str]:
    figures = (counts.wear, counts.wear_outages, counts.wear_outages_per_100_km_year)
    return [t.number(figure, 1) for figure in figures]


def _typical_wait(t: Locale, median_years: float | None, period: str) -> str:
    if median_years is None:
        return t("over {limit}", limit=period)
    return (
        t("under {limit}", limit=t.years(1)) if median_years < 1 else t.years(round(median_years))
    )


def _failure_curves(t: Locale, result: CostBenefitResult) -> Html:
    curves = [
        Curve(
            words.alternative_name(t, option.name),
            [year.year for year in option.cash_flow],
            list(accumulate(year.failures for year in option.cash_flow)),
        )
        for option in [named(result, result.reference), *charted(result, _MAX_CURVES)]
    ]
    chart = several_lines(
        t,
        curves,
        x=Axis(t("Years from the start"), "year"),
        y=Axis(t("Expected failures so far")),
    )
    only_leading = t("Only the leading measures are drawn.")
    return report.figure(
        chart,
        t("A steeper curve means more frequent failures."),
        only_leading if len(curves) < len(result.alternatives) else None,
    )
