"""Who loses supply: the feeders' own customers, and the worst-served load points."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Axis, Html, Marker, Series
from gridlife.reliability.indices.report import words
from gridlife.reliability.indices.report.words import MOST_ROWS, Figures
from gridlife.reliability.indices.result import ReliabilityResult

_BINS = 30
_LOADS_FOR_A_HISTOGRAM = 15


def feeders(t: Locale, result: ReliabilityResult) -> Html | None:
    every = sorted(result.experienced.feeders, key=lambda f: (-(f.saidi_hours or 0), f.id))
    shown = every[:MOST_ROWS]
    if not shown:
        return None
    hours, weather = t("h"), [f.weather_share for f in shown]
    return report.section(
        t("Feeders as experienced"),
        report.paragraph(
            t(
                "What each feeder's own customers experience, wherever the fault is. The longest "
                "time without supply comes first."
            ),
            words.first_of(t, len(every)),
        ),
        words.table(
            t,
            t("Feeder"),
            [f.id for f in shown],
            Figures(t("Customers"), None, [f.customers for f in shown]),
            Figures("SAIFI", words.yearly(t), [f.saifi for f in shown]),
            Figures("SAIDI", words.a_year(t, hours), [f.saidi_hours for f in shown]),
            Figures("CAIDI", hours, [f.caidi_hours for f in shown]),
            Figures(t("ENS"), words.a_year(t, "MWh"), [f.ens_mwh for f in shown]),
            Figures(t("Weather"), t("of SAIDI"), weather, shares=True) if any(weather) else None,
        ),
    )


def _distribution(t: Locale, result: ReliabilityResult) -> Html | None:
    loads = [p for p in result.experienced.load_points if p.supplied and p.customers]
    longest = max((p.outage_hours_per_year or 0 for p in loads), default=0)
    if len(loads) < _LOADS_FOR_A_HISTOGRAM or not longest:
        return None
    counts = [0] * _BINS
    for load in loads:
        place = int(_BINS * (load.outage_hours_per_year or 0) / longest)
        counts[min(place, _BINS - 1)] += load.customers
    chart = report.histogram(
        t,
        [longest * number / _BINS for number in range(_BINS + 1)],
        counts,
        x=Axis(t("Hours without supply a year")),
        y_title=t("Share of customers"),
        markers=[Marker("SAIDI", result.indices.saidi_hours or 0)],
    )
    caption = t("All customers, by their expected time without supply. SAIDI is their average.")
    return report.figure(chart, caption, title=t("How evenly customers are served"))


def load_points(t: Locale, result: ReliabilityResult) -> Html | None:
    every = [p for p in result.experienced.load_points if p.outage_hours_per_year]
    shown = sorted(every, key=lambda p: (-round(p.outage_hours_per_year or 0, 9), p.id))
    shown = shown[:MOST_ROWS]
    if not shown:
        return None
    hours, yearly = t("h"), words.yearly(t)
    return report.section(
        t("The worst-served load points"),
        report.paragraph(
            t("By expected time without supply."),
            words.first_of(t, len(every)),
        ),
        words.table(
            t,
            t("Load point"),
            [report.noted(p.id, p.feeder and t("Feeder: {name}", name=p.feeder)) for p in shown],
            Figures(t("Customers"), None, [p.customers for p in shown]),
            Figures(t("Interruptions"), yearly, [p.interruptions_per_year for p in shown]),
            Figures(
                t("Without supply"),
                words.a_year(t, hours),
                [p.outage_hours_per_year for p in shown],
            ),
            Figures(t("Each lasts"), hours, [p.mean_duration_hours for p in shown]),
            Figures(t("ENS"), words.a_year(t, "MWh"), [p.ens_mwh for p in shown]),
        ),
        _distribution(t, result),
    )


def cost(t: Locale, result: ReliabilityResult) -> Html | None:
    total, paid = result.indices.interruption_cost, result.indices.compensation
    if result.currency is None or (total is None and paid is None):
        return None
    title = t("Interruption cost")
    compensation = t("Compensation")
    cards = [
        (
            title,
            total,
            t("All of a year's interruptions at the tariff's rates, momentary ones included."),
        ),
        (
            compensation,
            paid,
            t("Paid to customers for long outages in a year. It comes on top."),
        ),
    ]
    every = sorted(
        (f for f in result.experienced.feeders if f.interruption_cost or f.compensation),
        key=lambda f: (-(f.interruption_cost or 0) - (f.compensation or 0), f.id),
    )
    shown = every[:MOST_ROWS]
    series = [
        Series(title, [f.interruption_cost or 0 for f in shown]),
        Series(compensation, [f.compensation or 0 for f in shown]),
    ]
    return report.section(
        title,
        report.key_figures(
            *(
                report.KeyFigure(label, t.money(amount, result.currency), meaning)
                for label, amount, meaning in cards
                if amount is not None
            )
        ),
        report.figure(
            report.stacked_bars(
                t,
                [f.id for f in shown],
                [part for part in series if any(part.values)],
                Axis(words.a_year(t, words.currency(t, result))),
            ),
            t("By the feeder that the customers are on."),
            words.first_of(t, len(every)),
            title=t("Cost by feeder"),
        )
        if len(shown) > 1
        else None,
    )
