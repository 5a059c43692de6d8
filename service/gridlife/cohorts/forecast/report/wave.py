"""The renewal wave: what falls due each year, and what it costs."""

from gridlife.cohorts.forecast.report import words
from gridlife.cohorts.forecast.result import ForecastResult, Projection, UnitTotal
from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Axis, Column, Html, Series
from gridlife.kit.report.columns import largest, stacked_columns

MOST_LAYERS = 8


def layers(t: Locale, result: ForecastResult, series: dict[str, list[float]]) -> list[Series]:
    """The cohorts' series with the smallest pooled. A cohort has the same fill in every chart."""
    cohorts = [cohort for cohort in result.cohorts if cohort.name in series]
    weights = [c.quantity + sum(words.values(c.years, "need") or []) for c in cohorts]
    shown = [Series(cohort.name, series[cohort.name]) for cohort in cohorts]
    return largest(shown, MOST_LAYERS, lambda count: words.others(t, count), weights)


def _other_curves(t: Locale, result: ForecastResult) -> list[tuple[str, Projection]]:
    named: list[tuple[str, Projection]] = [(t(words.BANDS[b.name]), b) for b in result.bands]
    return [*named, *([(t(words.COMPARED), result.comparison)] if result.comparison else [])]


def _need(t: Locale, result: ForecastResult, total: UnitTotal) -> Html:
    needs = {
        cohort.name: words.values(cohort.years, "need") or []
        for cohort in result.cohorts
        if cohort.unit == total.unit
    }
    others = [(name, words.total_of(p, total.unit).years) for name, p in _other_curves(t, result)]
    chart = stacked_columns(
        t,
        [year.year for year in total.years],
        layers(t, result, needs),
        x=words.year_axis(t),
        y=Axis(words.a_year(t, words.unit(t, total.unit))),
        curves=words.curves(others, "need"),
    )
    again = sum(words.values(total.years, "re_renewal") or [])
    share = t.percent(again / total.total_need) if again else None
    return report.figure(
        chart,
        t("Each column is a year's need, by the cohort that is taken out."),
        share
        and t(
            "{share} of it is for assets that are themselves installed during the forecast.",
            share=share,
        ),
        t(
            "The lines give the total with other lifetimes. They may cross, and are no "
            "confidence interval."
        )
        if others
        else None,
        title=words.titled(t, t("Falls due"), total.unit, result.totals),
    )


def _cost(t: Locale, result: ForecastResult) -> Html | None:
    if not any(words.values(result.years, "renewal_cost") or []):
        return None
    parts = {"renewal_cost": t("Renewals"), "repair_cost": t("Repairs")}
    series = [
        Series(name, found)
        for field, name in parts.items()
        if (found := words.values(result.years, field))
    ]
    others = [(name, projection.years) for name, projection in _other_curves(t, result)]
    chart = stacked_columns(
        t,
        [year.year for year in result.years],
        series,
        x=words.year_axis(t),
        y=Axis(words.a_year(t, t.currency(result.currency))),
        curves=words.curves(others, "cost" if len(series) > 1 else "renewal_cost"),
        height=130,
    )
    caption = t("In today's prices, if all that falls due is renewed.")
    return report.figure(chart, caption, title=t("Cost"))


def _periods(t: Locale, result: ForecastResult) -> Html:
    money = words.a_year(t, t.currency(result.currency))
    need = t("Need")
    candidates = [
        *(
            (Column(need, words.a_year(t, words.unit(t, total.unit))), total.years, "need")
            for total in result.totals
        ),
        (Column(t("Renewals"), money), result.years, "renewal_cost"),
        (Column(t("Repairs"), money), result.years, "repair_cost"),
        (
            Column(t("Crew"), words.a_year(t, t("hours"))),
            result.years,
            "crew_hours",
        ),
    ]
    shown = [each for each in candidates if words.values(each[1], each[2])]
    step = 5 if len(result.years) <= 30 else 10 if len(result.years) <= 120 else 20
    periods = [slice(start, start + step) for start in range(0, len(result.years), step)]
    return report.table(
        [t("Average in"), *(column for column, _, _ in shown)],
        (
            [
                words.span(result.years[period]),
                *(t.brief(words.mean(years[period], field)) for _, years, field in shown),
            ]
            for period in periods
        ),
    )


def section(t: Locale, result: ForecastResult) -> Html:
    return report.section(
        t("The renewal wave"),
        (_need(t, result, total) for total in result.totals),
        _cost(t, result),
        _periods(t, result),
    )
