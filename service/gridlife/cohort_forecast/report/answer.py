"""The top of the report: the answer in a sentence, and the key figures."""

from gridlife.cohort_forecast.report import words
from gridlife.cohort_forecast.result import ForecastResult, UnitTotal
from gridlife.kit import report
from gridlife.kit.report import Html, KeyFigure, Locale

NEAR_YEARS = 10


def _near_need(t: Locale, result: ForecastResult) -> str:
    return t.listing(
        [
            words.quantity(t, words.mean(total.years[:NEAR_YEARS], "need") or 0, total.unit)
            for total in result.totals
        ]
    )


def _peak(t: Locale, total: UnitTotal) -> str:
    need, year = words.quantity(t, total.peak_need, total.unit), total.peak_year
    if year == total.years[0].year:
        return t(f"is highest at once, at {need}", f"er størst med en gang, med {need}")
    if year == total.years[-1].year:
        return t(
            f"reaches {need} in {year}, where the forecast ends",
            f"når {need} i {year}, der prognosen slutter",
        )
    return t(f"peaks at {need} in {year}", f"er på topp i {year} med {need}")


def lead(t: Locale, result: ForecastResult) -> Html:
    due = [total for total in result.totals if total.total_need > 0]
    if not due:
        whole = words.span(result.years)
        return report.lead(t(f"Nothing falls due in {whole}.", f"Ingenting forfaller i {whole}."))
    near = result.years[:NEAR_YEARS]
    when, need = words.span(near), words.a_year(t, _near_need(t, result))
    text = t(
        f"In {when}, renewal is needed for {need} on average",
        f"I {when} må i snitt {need} fornyes",
    )
    if (cost := words.mean(near, "renewal_cost")) is not None:
        price = words.a_year(t, t.money(cost, result.currency))
        text += t(f", at {price}", f", til {price}")
    if len(result.years) > 1:
        text += t("; the need ", "; behovet ") + t.listing([_peak(t, total) for total in due])
    return report.lead(text if text.endswith(".") else f"{text}.")


def key_figures(t: Locale, result: ForecastResult) -> Html:
    figures = []
    for total in result.totals:
        first = total.years[0]
        age, left = t.number(first.mean_age_years), t.number(first.mean_residual_life_years)
        figures.append(
            KeyFigure(
                t("In service", "I drift"),
                words.quantity(t, total.quantity, total.unit),
                t(
                    f"On average {age} years old, with {left} years left.",
                    f"I snitt {age} år gammelt, med {left} år igjen.",
                )
                if total.quantity
                else None,
            )
        )
    if costs := words.values(result.years, "renewal_cost"):
        year = result.years[costs.index(max(costs))].year
        figures.append(
            KeyFigure(
                t("Dearest year", "Dyreste år"),
                t.money(max(costs), result.currency),
                t(f"Renewals in {year}, in today's prices.", f"Fornyelse i {year}, dagens priser."),
            )
        )
    if result.present_value is not None:
        when, rate = words.span(result.years), t.percent(result.discount_rate, None)
        figures.append(
            KeyFigure(
                t("Present value", "Nåverdi"),
                t.money(result.present_value, result.currency),
                t(
                    f"Of the costs in {when} if all that falls due is renewed, at {rate}.",
                    f"Av kostnadene i {when} når alt som forfaller fornyes, med {rate} rente.",
                ),
            )
        )
    return report.key_figures(*figures)
