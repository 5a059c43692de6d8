"""The top of the report: the answer in a sentence, and the key figures."""

from gridlife.cohorts.forecast.report import words
from gridlife.cohorts.forecast.result import ForecastResult, UnitTotal
from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Html, KeyFigure

NEAR_YEARS = 10
_PEAK_OVER_MEAN = 1.01


def _near_need(t: Locale, result: ForecastResult) -> str:
    return t.listing(
        [
            words.quantity(t, words.mean(total.years[:NEAR_YEARS], "need") or 0, total.unit)
            for total in result.totals
        ]
    )


def _peak(t: Locale, total: UnitTotal) -> str:
    need, year = words.quantity(t, total.peak_need, total.unit), total.peak_year
    if year == total.years[-1].year:
        return t("{need} in {year} (the last year forecast)", need=need, year=year)
    return t("{need} in {year}", need=need, year=year)


def lead(t: Locale, result: ForecastResult) -> Html:
    due = [total for total in result.totals if total.total_need > 0]
    if not due:
        whole = words.span(result.years)
        return report.lead(t("Nothing falls due in {period}.", period=whole))
    near = result.years[:NEAR_YEARS]
    when, need = words.span(near), words.a_year(t, _near_need(t, result))
    if (cost := words.mean(near, "renewal_cost")) is None:
        text = t("In {period}, renewal is needed for {need} on average.", period=when, need=need)
    else:
        text = t(
            "In {period}, renewal is needed for {need} on average, at {price}.",
            period=when,
            need=need,
            price=words.a_year(t, t.money(cost, result.currency)),
        )
    if peaked := [s for s in due if s.peak_need > _PEAK_OVER_MEAN * s.total_need / len(s.years)]:
        peaks = t.listing([_peak(t, total) for total in peaked])
        text += " " + t("The need peaks at {peaks}.", peaks=peaks)
    return report.lead(text)


def _in_service(t: Locale, result: ForecastResult) -> KeyFigure:
    firsts = [total.years[0] for total in result.totals]
    age = t.listing([t.number(year.mean_age_years) for year in firsts])
    left = t.listing([t.number(year.mean_residual_life_years) for year in firsts])
    return KeyFigure(
        t("In service"),
        t.listing([words.quantity(t, total.quantity, total.unit) for total in result.totals]),
        t("On average {age} years old, with {left} years left.", age=age, left=left),
    )


def key_figures(t: Locale, result: ForecastResult) -> Html:
    figures = [_in_service(t, result)]
    if costs := words.values(result.years, "renewal_cost"):
        highest = max(costs) * (1 - 1e-9)
        year = result.first_year + next(n for n, cost in enumerate(costs) if cost >= highest)
        figures.append(
            KeyFigure(
                t("Renewals at their dearest"),
                t.money(max(costs), result.currency),
                t("In {year}, in today's prices.", year=year),
            )
        )
    if result.present_value is not None:
        when, rate = words.span(result.years), t.percent(result.discount_rate, None)
        figures.append(
            KeyFigure(
                t("Present value"),
                t.money(result.present_value, result.currency),
                t(
                    "Of the costs in {when} if all that falls due is renewed, at {rate}.",
                    when=when,
                    rate=rate,
                ),
            )
        )
    return report.key_figures(*figures)
