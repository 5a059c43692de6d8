"""A fleet's replacement ages as a report and as spreadsheet tables."""

from collections import defaultdict
from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.report import Column, Html, KeyFigure, Locale
from gridlife.kit.schemas import Language
from gridlife.kit.workbook import Sheet, warning_sheet
from gridlife.lifetimes.replacement_age.fleet import totals
from gridlife.lifetimes.replacement_age.fleet_schemas import (
    FleetInputs,
    FleetReplacementAssetResult,
    FleetReplacementResult,
)
from gridlife.lifetimes.replacement_age.notices import notice_text
from gridlife.renewal.cost_benefit.report.words import kind_name, material_name

_ROWS_SHOWN = 25


def render_report(inputs: FleetInputs, result: FleetReplacementResult, lang: Language) -> str:
    t, sums, currency = Locale(lang), result.totals, result.rates.currency
    due, count = t.number(sums.due + sums.dangerous), t.number(sums.count)
    return report.page(
        t,
        t("Best replacement age", "Beste utskiftingsalder"),
        report.lead(
            t(
                f"Units due for replacement: {due} of {count}.",
                f"Enheter som bør skiftes nå: {due} av {count}.",
            ),
            tone="caution" if sums.dangerous else "plain",
        ),
        report.key_figures(
            KeyFigure(
                t("Cost of replacing them", "Kostnad ved å skifte dem"),
                t.money(sums.cost_due, currency),
            ),
            KeyFigure(
                t("Saving a year", "Besparelse per år"),
                t.money(sums.annual_saving, currency),
                t(
                    "over running all to failure, counted from new",
                    "mot drift til svikt for alle, regnet fra ny",
                ),
            ),
            KeyFigure(
                t("Best run to failure", "Bør drives til svikt"), t.number(sums.run_to_failure)
            ),
        ),
        report.warnings(t, [notice_text(t, warning) for warning in result.warnings]),
        _groups(t, result),
        _first_in_line(t, result),
        _assumptions(t, result),
        details=[f"{t('as of', 'per')} {t.date(result.as_of)}"] if result.as_of else [],
    )


def _name(t: Locale, asset: FleetReplacementAssetResult) -> str:
    if asset.kind is None:
        return f"{t('Lifetime', 'Levetid')} {asset.lifetime_index + 1}"
    material = f", {material_name(t, asset.kind, asset.material)}" if asset.material else ""
    return kind_name(t, asset.kind) + material


def _ages(t: Locale, assets: Sequence[FleetReplacementAssetResult]) -> str:
    ages = [a.optimal_age_years for a in assets if a.optimal_age_years is not None]
    if not ages:
        return t("run to failure", "drift til svikt")
    return "\N{EN DASH}".join(dict.fromkeys(t.number(age) for age in (min(ages), max(ages))))


def _shown(t: Locale, rows: int) -> Html | None:
    if rows <= _ROWS_SHOWN:
        return None
    return report.note(
        t(
            f"The first {_ROWS_SHOWN} of {t.number(rows)} rows. The spreadsheet has every asset.",
            f"De første {_ROWS_SHOWN} av {t.number(rows)} rader. Regnearket har alle enhetene.",
        )
    )


def _groups(t: Locale, result: FleetReplacementResult) -> Html:
    groups: dict[tuple[str, str], list[FleetReplacementAssetResult]] = defaultdict(list)
    for asset in result.assets:
        groups[_name(t, asset), asset.policy].append(asset)
    summed = [(name, assets, totals(assets)) for (name, _), assets in groups.items()]
    summed.sort(key=lambda group: -group[2].annual_saving)
    yearly = f"{t.currency(result.rates.currency)} {t('a year', 'per år')}"
    columns: list[str | Column] = [
        t("Component", "Komponent"),
        Column(t("Units", "Enheter")),
        Column(t("Best age", "Beste alder"), t("years", "år")),
        Column(t("Due now", "Bør skiftes nå")),
        Column(t("Cost", "Kostnad"), yearly),
        Column(t("Saving", "Besparelse"), yearly),
    ]
    rows = [
        [
            name,
            t.number(sums.count),
            _ages(t, assets),
            *map(t.number, (sums.due + sums.dangerous, sums.annual_cost, sums.annual_saving)),
        ]
        for name, assets, sums in summed[:_ROWS_SHOWN]
    ]
    title = t("By type", "Per type")
    return report.section(title, report.table(columns, rows), _shown(t, len(summed)))


def _first_in_line(t: Locale, result: FleetReplacementResult) -> Html:
    waiting = [(row, a) for row, a in enumerate(result.assets, 1) if a.years_left is not None]
    if not waiting:
        return Html()
    waiting.sort(
        key=lambda entry: (
            entry[1].status != "dangerous",
            (entry[1].optimal_age_years or 0) - (entry[1].age_years or 0),
        )
    )
    years = t("years", "år")
    columns: list[str | Column] = [
        t("Asset", "Enhet"),
        t("Component", "Komponent"),
        Column(t("Units", "Enheter")),
        Column(t("Grade", "Karakter")),
        Column(t("Age", "Alder"), years),
        Column(t("Best age", "Beste alder"), years),
        Column(t("Due in", "Skiftes om"), years),
    ]
    rows = [
        [
            asset.external_id or asset.id or f"{t('Row', 'Rad')} {row}",
            _name(t, asset),
            *map(t.number, (asset.count, asset.grade, asset.age_years)),
            _ages(t, [asset]),
            t.number(asset.years_left, 1) if asset.years_left else t("now", "nå"),
        ]
        for row, asset in waiting[:_ROWS_SHOWN]
    ]
    title = t("First in line", "Først i køen")
    return report.section(title, report.table(columns, rows), _shown(t, len(waiting)))


def _assumptions(t: Locale, result: FleetReplacementResult) -> Html:
    rates = result.rates
    compounded = t(" (continuous)", " (kontinuerlig)") if rates.compounding == "continuous" else ""
    facts = [
        (
            t("Discount rate", "Kalkulasjonsrente"),
            t.percent(rates.discount_rate, None) + compounded,
        ),
        (t("Inflation", "Prisstigning"), t.percent(rates.inflation, None) + compounded),
    ]
    for used in result.parameters:
        source = f"{t.quote(used.name)}, {t('version', 'versjon')} {used.version}"
        facts.append((t("Lifetime models", "Levetidsmodeller"), source))
    return report.section(
        t("Assumptions", "Forutsetninger"),
        report.facts(facts),
        report.note(
            t(
                "Each unit is replaced by a new one of the same type when it fails or reaches its "
                "best age: the age that gives the lowest cost a year, in today's prices.",
                "Hver enhet erstattes med en ny av samme type når den svikter eller når sin beste "
                "alder, som er den alderen som gir lavest årskostnad i dagens priser.",
            )
        ),
    )


def result_sheets(inputs: FleetInputs, result: FleetReplacementResult) -> Sequence[Sheet]:
    return [
        Sheet(
            "Summary", ["field", "value"], [*result.totals, *result.rates, ("as_of", result.as_of)]
        ),
        warning_sheet(result.warnings),
        Sheet(
            "Assets",
            list(FleetReplacementAssetResult.model_fields),
            ([value for _, value in asset] for asset in result.assets),
        ),
        Sheet(
            "Lifetimes",
            ["lifetime_index", "lifetime"],
            [[index, spec.model_dump_json()] for index, spec in enumerate(result.lifetimes)],
        ),
    ]
