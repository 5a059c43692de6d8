"""The service level as a page and as a workbook."""

from collections.abc import Iterator

from gridlife.cohorts.service_level.advice import ACTIONS, TRENDS
from gridlife.cohorts.service_level.notices import UNITS, in_language
from gridlife.cohorts.service_level.request import ServiceLevelInputs
from gridlife.cohorts.service_level.result import (
    CohortService,
    ServiceLevelResult,
    ServiceRates,
    ServiceYear,
    WaterBenchmark,
)
from gridlife.kit import report
from gridlife.kit.report import Axis, Column, Content, Curve, Html, Locale, Phrase
from gridlife.kit.schemas import Language
from gridlife.kit.workbook import Cell, Sheet, warning_sheet

_GRADES: dict[str, Phrase] = {
    "good": ("Good", "God"),
    "deficient": ("Deficient", "Mangelfull"),
    "poor": ("Poor", "Dårlig"),
}
_VERDICTS: dict[bool | None, Phrase] = {
    True: ("Met", "Nådd"),
    False: ("Missed", "Ikke nådd"),
    None: ("Not judged", "Ikke vurdert"),
}
_YEARS_SHOWN = 10
_PARTS = ("share", "network_failures_per_unit_year", "network_renewal_rate_percent")
_MEANS = [name for name in ServiceRates.model_fields if name not in ("advice", "years")]


def _named(t: Locale, result: ServiceLevelResult) -> Iterator[tuple[str, str, ServiceRates]]:
    yield from (("cohort", each.name, each) for each in result.cohorts)
    yield from (("pooled", " + ".join(each.cohorts), each) for each in result.pooled)
    yield from (("network", t("Network", "Hele nettet"), each) for each in result.networks)


def _sentence(t: Locale, network: ServiceRates) -> str:
    unit, rate = t(*UNITS[network.unit]), t.brief(network.failures_per_unit_year)
    if network.failures_per_unit_year is None:
        return t(f"The failure rate per {unit} is unknown. ", f"Feilraten per {unit} er ukjent. ")
    target = t.exact(network.target_failures_per_unit_year)
    verdict = {
        True: t(f", below the target of {target}", f", under målet på {target}"),
        False: t(f", and misses the target of {target}", f", og når ikke målet på {target}"),
        None: "",
    }[network.meets_target]
    return t(
        f"The network has {rate} failures per {unit} a year{verdict}. ",
        f"Nettet har {rate} feil per {unit} i året{verdict}. ",
    )


def _charts(t: Locale, network: ServiceRates, per_unit: str) -> Iterator[Html]:
    titles = {
        "failures_per_unit_year": t("Failures ", "Feil ") + per_unit,
        "renewal_rate_percent": t("Renewal, % a year", "Fornyelse, % per år"),
    }
    for field, title in titles.items():
        known = {row.year: y for row in network.years if (y := getattr(row, field)) is not None}
        if len(known) < 2:
            continue
        curves = [Curve(t("Network", "Hele nettet"), list(known), list(known.values()))]
        if field == "failures_per_unit_year" and (target := network.target_failures_per_unit_year):
            curves.append(Curve(t("Target", "Mål"), [min(known), max(known)], [target, target]))
        chart = report.line_chart(t, curves, x=Axis(t("Year", "År"), "year"), y=Axis(title))
        caption = t("Of the stock at the start of each year.", "Av bestanden ved årets start.")
        yield report.figure(chart, caption)


def _yearly(t: Locale, named: list[tuple[str, ServiceRates]], per_unit: str) -> Html:
    """What a cohort's trend is read from."""
    years = [Column(str(row.year)) for row in named[0][1].years[-_YEARS_SHOWN:]]
    rows = [
        [name, *(t.brief(row.failures_per_unit_year, 2) for row in each.years[-_YEARS_SHOWN:])]
        for name, each in named
    ]
    return report.table([t("Failures ", "Feil ") + per_unit, *years], rows)


def _network(t: Locale, result: ServiceLevelResult, network: ServiceRates) -> Html:
    unit = t(*UNITS[network.unit])
    per_unit = t(f"per {unit} a year", f"per {unit} og år")
    named = [(name, each) for _, name, each in _named(t, result) if each.unit == network.unit]
    rows: list[list[Content]] = [
        [
            name,
            t.brief(each.quantity, 4),
            t.brief(each.failures_per_unit_year),
            t.brief(each.network_failures_per_unit_year) if isinstance(each, CohortService) else "",
            t.number(each.renewal_rate_percent, 2),
            t.exact(each.target_failures_per_unit_year),
            t(*_VERDICTS[each.meets_target]),
        ]
        for name, each in named
    ]
    columns: list[str | Column] = [
        t("Cohort", "Kohort"),
        Column(t("In service", "I drift"), unit),
        Column(t("Failures", "Feil"), per_unit),
        Column(t("Adds to network", "Bidrag til nettet"), per_unit),
        Column(t("Renewal", "Fornyelse"), t("% a year", "% per år")),
        Column(t("Target", "Mål"), per_unit),
        t("Verdict", "Vurdering"),
    ]
    advice = [
        [name, t(*TRENDS[each.advice.trend]), t(*ACTIONS[each.advice.action])]
        for name, each in named
        if each.advice
    ]
    heads = [t("For", "Gjelder"), t("Trend, as chosen", "Valgt trend"), t("Advice", "Råd")]
    years = f"{result.mean_first_year}\N{EN DASH}{result.last_year}"
    return report.section(
        t(f"Rates per {unit}, mean of {years}", f"Rater per {unit}, snitt for {years}"),
        report.table(columns, rows, highlight=[len(rows) - 1]),
        _yearly(t, named, per_unit),
        *_charts(t, network, per_unit),
        *([report.table(heads, advice)] if advice else []),
    )


def _benchmark(t: Locale, found: WaterBenchmark) -> Html:
    repairs = t("Leak repairs per km a year", "Lekkasjereparasjoner per km og år")
    return report.section(
        t("Water benchmark (bedreVANN 2015)", "Tilstandsvurdering (bedreVANN 2015)"),
        report.facts(
            [
                (t("Grade", "Vurdering"), t(*_GRADES[found.grade])),
                (t("Water loss", "Vanntap"), t.percent(found.water_loss_percent / 100, 1)),
                (t("Renewal", "Fornyelse"), t.percent(found.renewal_rate_percent / 100, 2)),
                (repairs, t.brief(found.leak_repairs_per_km_year)),
            ]
        ),
    )


def page(inputs: ServiceLevelInputs, result: ServiceLevelResult, lang: Language) -> str:
    t = Locale(lang)
    sound = all(each.meets_target for each in result.networks)
    return report.page(
        t,
        t("Service level", "Servicenivå"),
        report.lead(
            *(_sentence(t, each) for each in result.networks), tone="plain" if sound else "caution"
        ),
        report.warnings(t, [in_language(t, each) for each in result.warnings]),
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
