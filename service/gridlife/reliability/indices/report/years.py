"""The spread between simulated years."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Axis, Column, Html, Range
from gridlife.reliability.indices.report import words
from gridlife.reliability.indices.result import ReliabilityResult


def section(t: Locale, result: ReliabilityResult) -> Html | None:
    years = result.monte_carlo
    if years is None:
        return None
    money = words.a_year(t, words.currency(t, result))
    candidates = [
        ("SAIFI", words.yearly(t), years.saifi),
        ("SAIDI", words.a_year(t, t("h")), years.saidi_hours),
        (t("ENS"), words.a_year(t, "MWh"), years.ens_mwh),
        (t("Interruption cost"), money, years.interruption_cost),
        (t("Compensation"), money, years.compensation),
    ]
    shown = [(name, unit, spread) for name, unit, spread in candidates if spread and spread.mean]
    if not shown:
        return None
    columns: list[str | Column] = [
        t("Figure"),
        Column(t("Good year"), t.percent(0.05)),
        Column(t("Typical year"), t("median")),
        Column(t("Bad year"), t.percent(0.95)),
        Column(t.within("a narrow column", "Mean"), t("± standard error")),
    ]
    rows = (
        [
            report.noted(name, unit),
            *(t.brief(value) for value in (s.p5, s.p50, s.p95)),
            f"{t.brief(s.mean)} ± {t.brief(s.standard_error, 2)}",
        ]
        for name, unit, s in shown
    )
    chart = report.range_chart(
        t,
        [Range(name, s.p5 / s.mean, s.p50 / s.mean, s.p95 / s.mean) for name, _, s in shown],
        Axis(t("Compared with the mean"), "percent"),
        span_label=t("Nine years in ten"),
        middle_label=t("Typical year"),
    )
    count = t.number(years.years)
    return report.section(
        t("The spread between years"),
        report.paragraph(
            t(
                "From {count} simulated years. One year in twenty is worse than the bad year.",
                count=count,
            )
        ),
        report.table(columns, rows),
        report.figure(
            chart,
            t(
                "Faults are drawn independently. Storms bring many at once, so real years vary "
                "more than this."
            ),
        ),
    )
