"""The service level as a page and as a workbook."""

from collections.abc import Iterator

from gridlife.cohorts.service_level.advice import ACTIONS, TRENDS
from gridlife.cohorts.service_level.notices import NOTICES, unit_name
from gridlife.cohorts.service_level.request import ServiceLevelInputs
from gridlife.cohorts.service_level.result import (
    CohortService,
    ServiceLevelResult,
    ServiceRates,
    ServiceYear,
    WaterBenchmark,
)
from gridlife.cohorts.sets.notices import NOTICES as OF_THE_SET
from gridlife.kit import report
from gridlife.kit.locale import Language, Locale, Phrase
from gridlife.kit.report import Axis, Column, Content, Curve, Html
from gridlife.kit.workbook import Cell, Sheet, warning_sheet

_GRADES: dict[str, Phrase] = {
    "good": Phrase("Good"),
    "deficient": Phrase("Deficient"),
    "poor": Phrase("Poor"),
}
_VERDICTS: dict[bool | None, Phrase] = {
    True: Phrase("Met"),
    False: Phrase("Missed"),
    None: Phrase("Not judged"),
}
_ANSWERS: dict[bool | None, Phrase] = {
    True: Phrase(
        "The network has {rate} failures per {unit} a year, below the target of {target}."
    ),
    False: Phrase(
        "The network has {rate} failures per {unit} a year, and misses the target of {target}."
    ),
    None: Phrase("The network has {rate} failures per {unit} a year."),
}
_YEARS_SHOWN = 10
_PARTS = ("share", "network_failures_per_unit_year", "network_renewal_rate_percent")
_MEANS = [name for name in ServiceRates.model_fields if name not in ("advice", "years")]


def _named(t: Locale, result: ServiceLevelResult) -> Iterator[tuple[str, str, ServiceRates]]:
    yield from (("cohort", each.name, each) for each in result.cohorts)
    yield from (("pooled", " + ".join(each.cohorts), each) for each in result.pooled)
    yield from (
        ("network", t.within("all cohorts together", "Network"), each) for each in result.networks
    )


def _sentence(t: Locale, network: ServiceRates) -> str:
    unit, rate = unit_name(t, network.unit), t.brief(network.failures_per_unit_year)
    if network.failures_per_unit_year is None:
        return t("The failure rate per {unit} is unknown.", unit=unit)
    target = t.exact(network.target_failures_per_unit_year)
    return t(_ANSWERS[network.meets_target], rate=rate, unit=unit, target=target)


def _charts(t: Locale, network: ServiceRates, per_unit: str) -> Iterator[Html]:
    titles = {
        "failures_per_unit_year": t("Failures {per_unit}", per_unit=per_unit),
        "renewal_rate_percent": t("Renewal, % a year"),
    }
    for field, title in titles.items():
        known = {row.year: y for row in network.years if (y := getattr(row, field)) is not None}
        if len(known) < 2:
            continue
        curves = [
            Curve(t.within("all cohorts together", "Network"), list(known), list(known.values()))
        ]
        if field == "failures_per_unit_year" and (target := network.target_failures_per_unit_year):
            curves.append(Curve(t("Target"), [min(known), max(known)], [target, target]))
        chart = report.line_chart(t, curves, x=Axis(t("Year"), "year"), y=Axis(title))
        caption = t("Of the stock at the start of each year.")
        yield report.figure(chart, caption)


def _yearly(t: Locale, named: list[tuple[str, ServiceRates]], per_unit: str) -> Html:
    """What a cohort's trend is read from."""
    years = [Column(str(row.year)) for row in named[0][1].years[-_YEARS_SHOWN:]]
    rows = [
        [name, *(t.brief(row.failures_per_unit_year, 2) for row in each.years[-_YEARS_SHOWN:])]
        for name, each in named
    ]
    return report.table([t("Failures {per_unit}", per_unit=per_unit), *years], rows)


def _network(t: Locale, result: ServiceLevelResult, network: ServiceRates) -> Html:
    unit = unit_name(t, network.unit)
    per_unit = t("per {unit} a year", unit=unit)
    named = [(name, each) for _, name, each in _named(t, result) if each.unit == network.unit]
    rows: list[list[Content]] = [
        [
            name,
            t.brief(each.quantity, 4),
            t.brief(each.failures_per_unit_year),
            t.brief(each.network_failures_per_unit_year) if isinstance(each, CohortService) else "",
            t.number(each.renewal_rate_percent, 2),
            t.exact(each.target_failures_per_unit_year),
            t(_VERDICTS[each.meets_target]),
        ]
        for name, each in named
    ]
    columns: list[str | Column] = [
        t("Cohort"),
        Column(t("In service"), unit),
        Column(t("Failures"), per_unit),
        Column(t("Adds to network"), per_unit),
        Column(t("Renewal"), t("% a year")),
        Column(t("Target"), per_unit),
        t("Verdict"),
    ]
    advice = [
        [name, t(TRENDS[each.advice.trend]), t(ACTIONS[each.advice.action])]
        for name, each in named
        if each.advice
    ]
    heads = [t("For"), t("Trend, as chosen"), t("Advice")]
    years = f"{result.mean_first_year}\N{EN DASH}{result.last_year}"
    return report.section(
        t("Rates per {unit}, mean of {years}", unit=unit, years=years),
        report.table(columns, rows, highlight=[len(rows) - 1]),
        _yearly(t, named, per_unit),
        *_charts(t, network, per_unit),
        *([report.table(heads, advice)] if advice else []),
    )


def _benchmark(t: Locale, found: WaterBenchmark) -> Html:
    repairs = t("Leak repairs per km a year")
    return report.section(
        t("Water benchmark (bedreVANN 2015)"),
        report.facts(
            [
                (t.within("of a service level", "Grade"), t(_GRADES[found.grade])),
                (t("Water loss"), t.percent(found.water_loss_percent / 100, 1)),
                (t("Renewal"), t.percent(found.renewal_rate_percent / 100, 2)),
                (repairs, t.brief(found.leak_repairs_per_km_year)),
            ]
        ),
    )


def page(inputs: ServiceLevelInputs, result: ServiceLevelResult, lang: Language) -> str:
    t = Locale(lang)
    sound = all(each.meets_target for each in result.networks)
    return report.page(
        t,
        t("Service level"),
        report.lead(
            " ".join(_sentence(t, each) for each in result.networks),
            tone="plain" if sound else "caution",
        ),
        report.warnings(t, result.warnings, NOTICES, OF_THE_SET),
        *(_network(t, result, each) for each in result.networks),
        *([_benchmark(t, result.water_benchmark)] if result.water_benchmark else []),
    )


def _summary(each: ServiceRates) -> list[Cell]:
    advice = [each.advice.trend, each.advice.message] if each.advice else []
    return [*(getattr(each, name, None) for name in (*_MEANS, *_PARTS)), *advice]


def sheets(inputs: ServiceLevelInputs, result: ServiceLevelResult) -> list[Sheet]:
    named, graded = list(_named(Locale("en"), result)), result.water_benchmark
    found = [
        Sheet(
            "Service level",
            ["level", "name", *_MEANS, *_PARTS, "trend", "advice"],
            ([level, name, *_summary(each)] for level, name, each in named),
        ),
        Sheet(
            "Years",
            ["level", "name", "unit", *ServiceYear.model_fields],
            (
                [level, name, each.unit, *row.model_dump().values()]
                for level, name, each in named
                for row in each.years
            ),
        ),
        warning_sheet(result.warnings),
    ]
    if graded:
        figures = graded.model_dump()
        found.insert(2, Sheet("Water benchmark", list(figures), [list(figures.values())]))
    return found
