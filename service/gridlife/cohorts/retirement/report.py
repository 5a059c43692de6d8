"""Retirement statistics as a page and as a workbook."""

from collections.abc import Iterator

from gridlife.cohorts.retirement.notices import NOTICES
from gridlife.cohorts.retirement.request import RetirementInputs
from gridlife.cohorts.retirement.result import (
    PopulationStatistics,
    RetirementAgeBin,
    RetirementAges,
    RetirementResult,
    RetirementYear,
)
from gridlife.cohorts.sets.notices import NOTICES as OF_THE_SET
from gridlife.kit import report
from gridlife.kit.locale import Language, Locale
from gridlife.kit.report import Axis, Column, Curve, Html, Range
from gridlife.kit.workbook import Cell, Sheet, warning_sheet

_DASH = "\N{EN DASH}"
_AGES = list(RetirementAges.model_fields)


def _columns(t: Locale) -> list[Column]:
    years, points = t("years"), t("points")
    return [
        Column(t("Median"), years),
        Column(t.within("a narrow column", "Mean"), years),
        Column(t("Std. dev."), years),
        Column(t("Position"), "%"),
        Column(t("Upper"), points),
        Column(t("Lower"), points),
    ]


def _cells(t: Locale, ages: RetirementAges) -> list[str]:
    return [t.number(getattr(ages, name), 1) for name in _AGES]


def _lead(t: Locale, result: RetirementResult) -> Html:
    means = [m for each in result.populations if (m := each.summary.mean_age_years) is not None]
    if not means:
        return report.lead(t("Nothing was retired."), tone="caution")
    span = _DASH.join(dict.fromkeys(t.number(age) for age in (min(means), max(means))))
    return report.lead(
        t(
            "Assets were retired at a mean age of {span} years. That shows past practice, not "
            "how long they last.",
            span=span,
        )
    )


def _comparison(t: Locale, result: RetirementResult) -> Html:
    rows, ranges = [], []
    for each in result.populations:
        band, position, shown = each.selection_band, each.summary.position_percent, _DASH
        if band and position is not None:
            ranges.append(Range(each.name, band.lower_percent, position, band.upper_percent))
            shown = f"{t.number(band.lower_percent, 1)}{_DASH}{t.number(band.upper_percent, 1)}"
        name = report.noted(each.name, f"{each.first_year}{_DASH}{each.last_year}")
        rows.append([name, t.number(each.retired_count), *_cells(t, each.summary), shown])
    label = t("Selection band")
    columns = [Column(t("Retired")), *_columns(t), Column(label, "%")]
    blocks = [
        report.table([t("Population"), *columns], rows),
        report.note(
            t(
                "Means of the yearly figures. Position is the share of the stock that is older "
                "than the mean age at retirement; the band spans one standard deviation of age "
                "each way. Differences are not tested for significance."
            )
        ),
    ]
    if ranges:
        axis = Axis(t("Share of the stock that is older, %"))
        middle = t("Position")
        chart = report.range_chart(t, ranges, axis, span_label=label, middle_label=middle)
        caption = t("Further left, renewal keeps to the oldest assets.")
        blocks.append(report.figure(chart, caption))
    return report.section(t("Age at retirement"), *blocks)


def _histogram(t: Locale, bins: list[RetirementAgeBin]) -> Html:
    edges = [0, *(each.to_age_years + 1 for each in bins)]
    counts = [each.count for each in bins]
    curves = [Curve(t("Retired"), edges, [*counts, 0], steps=True)]
    if bins[0].normal_count is not None:
        middles = [(each.from_age_years + each.to_age_years + 1) / 2 for each in bins]
        normal = [each.normal_count or 0 for each in bins]
        curves.append(Curve(t("Normal curve"), middles, normal))
    x, y = Axis(t("Age, years")), Axis(t("Count"))
    return report.figure(
        report.line_chart(t, curves, x=x, y=y),
        t(
            "The curve has the summary's mean and spread. Real ages are often skewed or have two "
            "peaks."
        ),
    )


def _population(t: Locale, found: PopulationStatistics) -> Html:
    left_out = t("left out")
    rows = [
        [
            report.noted(str(row.year), left_out)
            if row.year in found.excluded_years
            else str(row.year),
            t.number(row.in_service_count),
            t.number(row.in_service_mean_age_years, 1),
            t.number(row.retired_count),
            *_cells(t, row),
        ]
        for row in found.years
    ]
    totals = {
        t("Mean of years"): found.summary,
        t("Pooled"): found.pooled,
        t("By quantity"): found.quantity_weighted,
    }
    rows += [[name, "", "", "", *_cells(t, ages)] for name, ages in totals.items() if ages]
    stock = [
        Column(t("In service")),
        Column(t("Their age"), t("mean")),
        Column(t("Retired")),
    ]
    return report.section(
        found.name,
        *([_histogram(t, found.histogram)] if found.histogram else []),
        report.table([t("Year"), *stock, *_columns(t)], rows, highlight=[len(found.years)]),
    )


def page(inputs: RetirementInputs, result: RetirementResult, lang: Language) -> str:
    t = Locale(lang)
    return report.page(
        t,
        t("Age statistics of retired assets"),
        _lead(t, result),
        report.warnings(t, result.warnings, NOTICES, OF_THE_SET),
        _comparison(t, result),
        *(_population(t, each) for each in result.populations if each.retired_count),
    )


def _summaries(result: RetirementResult) -> Iterator[list[Cell]]:
    for each in result.populations:
        for basis in ("summary", "pooled", "quantity_weighted"):
            if ages := getattr(each, basis):
                band = each.selection_band if basis == "summary" else None
                window = [each.first_year, each.last_year, each.retired_count]
                ends = [band.upper_percent, band.lower_percent] if band else []
                yield [each.name, basis, *window, *ages.model_dump().values(), *ends]


def sheets(inputs: RetirementInputs, result: RetirementResult) -> list[Sheet]:
    yearly = [name for name in RetirementYear.model_fields if name not in _AGES] + _AGES
    window = ["first_year", "last_year", "retired_count"]
    band = ["band_upper_percent", "band_lower_percent"]
    return [
        Sheet("Comparison", ["population", "basis", *window, *_AGES, *band], _summaries(result)),
        Sheet(
            "Years",
            ["population", *yearly, "excluded"],
            (
                [each.name, *(getattr(row, n) for n in yearly), row.year in each.excluded_years]
                for each in result.populations
                for row in each.years
            ),
        ),
        Sheet(
            "Histogram",
            ["population", "unit", *RetirementAgeBin.model_fields],
            (
                [each.name, each.unit, *row.model_dump().values()]
                for each in result.populations
                for row in each.histogram
            ),
        ),
        warning_sheet(result.warnings),
    ]
