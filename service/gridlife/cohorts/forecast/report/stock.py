"""What the forecast starts from: the age profile, the cohorts, their curves, what is left out."""

from collections.abc import Sequence

import numpy as np

from gridlife.cohorts.forecast.inputs import ForecastInputs, FrozenCohort
from gridlife.cohorts.forecast.model import band_lifetimes
from gridlife.cohorts.forecast.report import words
from gridlife.cohorts.forecast.report.wave import layers
from gridlife.cohorts.forecast.result import ForecastResult, UnitTotal
from gridlife.cohorts.sets.notices import reason_names
from gridlife.engine.lifetimes import Lifetime
from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Axis, Column, Curve, Html
from gridlife.kit.report.columns import stacked_columns
from gridlife.kit.report.multiples import Multiple, small_multiples
from gridlife.kit.schemas import Notice

_CURVES_PER_FIGURE = 16
_OLDEST_AGE_DRAWN = 300
_LEFT_OUT: dict[str, Phrase] = {
    "unmatched_components": Phrase("Fit no cohort"),
    "dropped_components": Phrase("Dropped", "by a cohort set"),
}


def _age_profile(
    t: Locale, inputs: ForecastInputs, result: ForecastResult, total: UnitTotal
) -> Html | None:
    cohorts = [cohort for cohort in inputs.cohorts if cohort.unit == total.unit]
    years = sorted({row.installed_year for cohort in cohorts for row in cohort.stock})
    if not total.quantity:
        return None
    installed = {}
    for cohort in cohorts:
        by_year = dict.fromkeys(years, 0.0)
        for row in cohort.stock:
            by_year[row.installed_year] += row.quantity
        installed[cohort.name] = list(by_year.values())
    chart = stacked_columns(
        t,
        years,
        layers(t, result, installed),
        x=Axis(t("Year installed"), "year"),
        y=Axis(words.unit(t, total.unit)),
        height=130,
    )
    caption = t("In service at the start of {first_year}.", first_year=result.first_year)
    title = words.titled(t, t("Age profile"), total.unit, result.totals)
    return report.figure(chart, caption, title=title)


def _cohorts(t: Locale, result: ForecastResult) -> Html:
    years = t("years")
    rows = (
        [
            report.noted(
                cohort.name,
                None
                if cohort.replaced_by == cohort.name
                else t("Replaced by {cohort}", cohort=cohort.replaced_by),
            ),
            words.quantity(t, cohort.quantity, cohort.unit),
            t.number(cohort.years[0].mean_age_years),
            t.number(cohort.years[0].mean_residual_life_years),
            t.number(cohort.t50_years),
            t.number(cohort.t10_years),
        ]
        for cohort in result.cohorts
    )
    columns: list[str | Column] = [
        t("Cohort"),
        Column(t("In service")),
        Column(t("Mean age"), years),
        Column(t("Life left"), years),
        Column(t("Half reach"), years),
        Column(t("A tenth reach"), years),
    ]
    return report.table(columns, rows)


def _survival(t: Locale, cohort: FrozenCohort, shift: float | None, oldest: float) -> Multiple:
    ages = np.linspace(0, oldest, 81)
    lifetimes: dict[str, Lifetime] = {t("As forecast"): cohort.lifetime.build()}
    if shift is not None:
        names = (t(words.BANDS[band]) for band in ("optimistic", "pessimistic"))
        lifetimes |= zip(names, band_lifetimes(cohort, shift), strict=True)
    if cohort.compared_lifetime:
        lifetimes[t(words.COMPARED)] = cohort.compared_lifetime.build()
    curves = [
        Curve(name, ages.tolist(), (1 - lifetime.cdf(ages)).tolist())
        for name, lifetime in lifetimes.items()
    ]
    return Multiple(cohort.name, curves)


def _survival_figures(t: Locale, inputs: ForecastInputs, result: ForecastResult) -> list[Html]:
    longest = 1.15 * max(cohort.t10_years for cohort in result.cohorts)
    step = 100 if longest > 200 else 50 if longest > 80 else 20
    oldest = min(step * np.ceil(longest / step), _OLDEST_AGE_DRAWN)
    charts = [_survival(t, cohort, inputs.band_shift_years, oldest) for cohort in inputs.cohorts]
    x = Axis(t("Age, years"))
    y = Axis(t("Still in service"), "percent")
    if len(charts) == 1:
        drawn = [report.line_chart(t, charts[0].curves, x=x, y=y)]
    else:
        drawn = [
            small_multiples(t, charts[start : start + _CURVES_PER_FIGURE], x=x, y=y)
            for start in range(0, len(charts), _CURVES_PER_FIGURE)
        ]
    caption = t(
        "The share of new assets that reach each age. Today's stock is counted from the age that "
        "it has reached."
    )
    title = t("Survival curves")
    return [report.figure(chart, caption, title=title) for chart in drawn]


def section(t: Locale, inputs: ForecastInputs, result: ForecastResult) -> Html:
    return report.section(
        t("Today's stock"),
        (_age_profile(t, inputs, result, total) for total in result.totals),
        _cohorts(t, result),
        _survival_figures(t, inputs, result),
    )


def left_out(t: Locale, warnings: Sequence[Notice]) -> Html:
    rows = [
        [
            report.noted(t(_LEFT_OUT[notice.code]), reason_names(t, notice.values)),
            *(t.number(float(notice.values[name])) for name in ("count", "pieces", "length_m")),
        ]
        for notice in warnings
        if notice.code in _LEFT_OUT
    ]
    columns: list[str | Column] = [
        t.within("the cause", "Why"),
        Column(t("Components")),
        Column(t("Quantity"), words.unit(t, "piece")),
        Column(t("Length"), "m"),
    ]
    nothing = t("Nothing: all that is in service within the cohort set's scope is in the forecast.")
    return report.section(
        t("Left out of the register"),
        report.table(columns, rows) if rows else report.paragraph(nothing),
    )
