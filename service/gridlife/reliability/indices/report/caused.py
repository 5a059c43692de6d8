"""What causes the interruptions: feeders, causes, and the weak lines ranked."""

from collections import Counter
from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Axis, Html, Series
from gridlife.reliability.indices.report import words
from gridlife.reliability.indices.report.words import MOST_ROWS, Figures
from gridlife.reliability.indices.result import (
    ReliabilityCaused,
    ReliabilityRanked,
    ReliabilityResult,
)

_MOST_RANKED = 10


def _faults(t: Locale, parts: Sequence[ReliabilityCaused]) -> Figures:
    return Figures(t("Faults"), words.yearly(t), [p.faults_per_year for p in parts])


def _table(
    t: Locale,
    result: ReliabilityResult,
    title: str,
    names: Sequence[str],
    parts: Sequence[ReliabilityCaused],
) -> Html:
    total = result.indices.customer_hours
    measures = {
        measure: Figures(
            t(name), words.unit(t, result, measure), [getattr(p, measure) for p in parts]
        )
        for measure, name in words.MEASURES.items()
    }
    shares = [p.customer_hours / total if total else None for p in parts]
    return words.table(
        t,
        title,
        names,
        _faults(t, parts),
        measures["customer_interruptions"],
        measures["customer_hours"],
        Figures(t("Share"), t("of the hours"), shares, shares=True),
        measures["ens_mwh"],
        measures["interruption_cost"],
    )


def _hours_axis(t: Locale) -> Axis:
    return Axis(words.a_year(t, t(words.MEASURES["customer_hours"])))


def feeders(t: Locale, result: ReliabilityResult) -> Html | None:
    every = result.caused.feeders
    shown = every[:MOST_ROWS]
    if not shown:
        return None
    weather = [f.customer_hours * (f.weather_share or 0) for f in shown]
    rest = [max(f.customer_hours - part, 0) for f, part in zip(shown, weather, strict=True)]
    unknown = any(f.weather_share is None and f.customer_hours for f in shown)
    others = t("Other or not stated") if unknown else t("Other")
    series = [Series(others, rest), Series(t("Weather"), weather)]
    names = [f.id for f in shown]
    return report.section(
        t("Feeders as the cause"),
        report.paragraph(
            t(
                "What the faults on each feeder do to all customers, other feeders' too. Over the "
                "whole network, as much is caused as is experienced."
            ),
            words.first_of(t, len(every)),
        ),
        _table(t, result, t("Feeder"), names, shown),
        report.figure(
            report.stacked_bars(t, names, [s for s in series if any(s.values)], _hours_axis(t)),
            t("A customer-hour is one customer without supply for one hour."),
            title=t("Customer-hours caused, by feeder"),
        )
        if len(shown) > 1 and result.indices.customer_hours
        else None,
    )


def causes(t: Locale, result: ReliabilityResult) -> Html | None:
    every = [c for c in result.caused.causes if c.faults_per_year or c.temporary_faults_per_year]
    shown = every[:MOST_ROWS]
    if not shown:
        return None
    names = [words.cause(t, cause.id) for cause in shown]
    hours = [Series("", [cause.customer_hours for cause in shown])]
    faults = t.brief(result.faults_per_year)
    temporary = sum(cause.temporary_faults_per_year for cause in every)
    return report.section(
        t("Causes"),
        report.paragraph(
            t("Permanent faults expected in the network each year: {faults}.", faults=faults),
            t(
                "Temporary faults, which the column of faults leaves out: {temporary}.",
                temporary=t.brief(temporary),
            )
            if temporary
            else None,
            words.first_of(t, len(every)),
        ),
        _table(t, result, t("Cause"), names, shown),
        report.figure(
            report.stacked_bars(t, names, hours, _hours_axis(t)),
            t("Customer-hours by cause."),
        )
        if len(shown) > 1 and result.indices.customer_hours
        else None,
    )


def _measure(t: Locale, result: ReliabilityResult) -> tuple[str, str]:
    """What the ranking goes by, and its unit."""
    weak = result.weak_lines
    measure = t(words.MEASURES[weak.by])
    title = t("{measure} per km", measure=measure) if weak.per_km else measure
    return title, words.unit(t, result, weak.by)


def _ranking(
    t: Locale,
    result: ReliabilityResult,
    title: str,
    ranked: Sequence[ReliabilityRanked],
    remarks: dict[str, str] | None = None,
) -> Html | None:
    shown = ranked[:_MOST_RANKED]
    if not shown:
        return None
    weather = [r.weather_share for r in shown]
    return words.table(
        t,
        title,
        [report.noted(f"{r.rank}. {r.name or r.id}", (remarks or {}).get(r.id)) for r in shown],
        Figures(t("Length"), "km", [r.length_km for r in shown]),
        _faults(t, shown),
        Figures(
            t("Logged faults"),
            words.yearly(t),
            [r.logged_faults_per_year for r in shown],
        ),
        Figures(*_measure(t, result), [r.value for r in shown]),
        Figures(
            t("Share"),
            t("of the network's"),
            [r.share for r in shown],
            shares=True,
        ),
        Figures(t("Weather"), t("of its hours"), weather, shares=True) if any(weather) else None,
    )


def _logged_period(t: Locale, result: ReliabilityResult) -> Html | None:
    weak = result.weak_lines
    if not (weak.lines and weak.logged_from_date and weak.logged_to_date):
        return None
    first, last = t.date(weak.logged_from_date), t.date(weak.logged_to_date)
    return report.note(
        t(
            "Logged faults are the unplanned ones of over 3 minutes on the whole line, from "
            "{first} to {last}. The other figures are modelled.",
            first=first,
            last=last,
        )
    )


def weak_lines(t: Locale, result: ReliabilityResult) -> Html | None:
    weak = result.weak_lines
    if not weak.components and not weak.zones:
        return None
    top, what = weak.components[:_MOST_RANKED], t(words.THE_MEASURES[weak.by])
    together = words.share(t, sum(r.share or 0 for r in top))
    # A branch, a device and a substation may share an id, so only a unique one gets a remark.
    uses = Counter(c.id for c in result.caused.components)
    remarks = {
        c.id: t("{kind}, feeder: {feeder}", kind=t(words.KINDS[c.kind]), feeder=c.feeder)
        if c.feeder
        else t(words.KINDS[c.kind])
        for c in result.caused.components
        if uses[c.id] == 1
    }
    chart = report.stacked_bars(
        t,
        [r.id for r in top],
        [Series("", [r.value for r in top])],
        Axis(", ".join(_measure(t, result))),
    )
    return report.section(
        t("Weak lines"),
        report.paragraph(
            t("Ranked by {measure} that their faults cause, per km.", measure=what)
            if weak.per_km
            else t("Ranked by {measure} that their faults cause.", measure=what),
            t(
                "The model uses average rates, so check a line's own fault history before "
                "investing in it."
            ),
        ),
        report.figure(
            chart,
            t(
                "These {count} components cause {share} of {measure}.",
                count=len(top),
                share=together,
                measure=what,
            ),
        )
        if len(top) > 1
        else None,
        _ranking(t, result, t("Component"), weak.components, remarks),
        _ranking(t, result, t("Line in the register"), weak.lines),
        _logged_period(t, result),
        _ranking(t, result, t("Zone"), weak.zones),
        report.note(
            t(
                "A zone is the part of the network between switches or fuses, named after its "
                "first branch."
            )
        )
        if weak.zones
        else None,
        # Ranked by customer-hours in total, the feeders would repeat their own section.
        _ranking(t, result, t("Feeder"), weak.feeders)
        if weak.per_km or weak.by != "customer_hours"
        else None,
    )
