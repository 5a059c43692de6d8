"""A fleet's replacement ages as a report and as spreadsheet tables."""

from collections import defaultdict
from collections.abc import Sequence

from gridlife.assets.catalogue.names import kind_name, material_name
from gridlife.kit import report
from gridlife.kit.locale import Language, Locale
from gridlife.kit.report import Column, Html, KeyFigure
from gridlife.kit.workbook import Sheet, warning_sheet
from gridlife.lifetimes.replacement_age.fleet_schemas import (
    FleetInputs,
    FleetReplacementAssetResult,
    FleetReplacementResult,
)
from gridlife.lifetimes.replacement_age.notices import NOTICES
from gridlife.lifetimes.replacement_age.run import totals

_ROWS_SHOWN = 25


def render_report(inputs: FleetInputs, result: FleetReplacementResult, lang: Language) -> str:
    t, sums, currency = Locale(lang), result.totals, result.rates.currency
    due, count = t.number(sums.due + sums.dangerous), t.number(sums.count)
    return report.page(
        t,
        t("Best replacement age"),
        report.lead(
            t("Units due for replacement: {due} of {count}.", due=due, count=count),
            tone="caution" if sums.dangerous else "plain",
        ),
        report.key_figures(
            KeyFigure(
                t("Cost of replacing them"),
                t.money(sums.cost_due, currency),
            ),
            KeyFigure(
                t("Saving a year"),
                t.money(sums.annual_saving, currency),
                t("over running all to failure, counted from new"),
            ),
            KeyFigure(t("Best run to failure"), t.number(sums.run_to_failure)),
        ),
        report.warnings(t, result.warnings, NOTICES),
        _groups(t, result),
        _first_in_line(t, result),
        _assumptions(t, result),
        details=[t("as of {date}", date=t.date(result.as_of))] if result.as_of else [],
    )


def _name(t: Locale, asset: FleetReplacementAssetResult) -> str:
    if asset.kind is None:
        return t("Lifetime {number}", number=asset.lifetime_index + 1)
    material = f", {material_name(t, asset.kind, asset.material)}" if asset.material else ""
    return kind_name(t, asset.kind) + material


def _ages(t: Locale, assets: Sequence[FleetReplacementAssetResult]) -> str:
    ages = [a.optimal_age_years for a in assets if a.optimal_age_years is not None]
    if not ages:
        return t("run to failure")
    return "\N{EN DASH}".join(dict.fromkeys(t.number(age) for age in (min(ages), max(ages))))


def _shown(t: Locale, rows: int) -> Html | None:
    if rows <= _ROWS_SHOWN:
        return None
    return report.note(
        t(
            "The first {rows_shown} of {rows} rows. The spreadsheet has every asset.",
            rows_shown=_ROWS_SHOWN,
            rows=t.number(rows),
        )
    )


def _groups(t: Locale, result: FleetReplacementResult) -> Html:
    groups: dict[tuple[str, str], list[FleetReplacementAssetResult]] = defaultdict(list)
    for asset in result.assets:
        groups[_name(t, asset), asset.policy].append(asset)
    summed = [(name, assets, totals(assets)) for (name, _), assets in groups.items()]
    summed.sort(key=lambda group: -group[2].annual_saving)
    yearly = t("{unit} a year", unit=t.currency(result.rates.currency))
    columns: list[str | Column] = [
        t("Component"),
        Column(t("Units")),
        Column(t("Best age"), t("years")),
        Column(t("Due now")),
        Column(t("Cost"), yearly),
        Column(t("Saving"), yearly),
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
    title = t("By type")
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
    years = t("years")
    columns: list[str | Column] = [
        t("Asset"),
        t("Component"),
        Column(t("Units")),
        Column(t("Grade")),
        Column(t("Age"), years),
        Column(t("Best age"), years),
        Column(t("Due in"), years),
    ]
    rows = [
        [
            asset.external_id or asset.id or t("Row {number}", number=row),
            _name(t, asset),
            *map(t.number, (asset.count, asset.grade, asset.age_years)),
            _ages(t, [asset]),
            t.number(asset.years_left, 1) if asset.years_left else t("now"),
        ]
        for row, asset in waiting[:_ROWS_SHOWN]
    ]
    title = t("First in line")
    return report.section(title, report.table(columns, rows), _shown(t, len(waiting)))


def _assumptions(t: Locale, result: FleetReplacementResult) -> Html:
    rates = result.rates

    def rate(share: float) -> str:
        shown = t.percent(share, None)
        return t("{rate} (continuous)", rate=shown) if rates.compounding == "continuous" else shown

    facts = [
        (t("Discount rate"), rate(rates.discount_rate)),
        (t("Inflation"), rate(rates.inflation)),
    ]
    for used in result.parameters:
        source = t("{name}, version {version}", name=t.quote(used.name), version=used.version)
        facts.append((t("Lifetime models"), source))
    return report.section(
        t("Assumptions"),
        report.facts(facts),
        report.note(
            t(
                "Each unit is replaced by a new one of the same type when it fails or reaches its "
                "best age: the age that gives the lowest cost a year, in today's prices."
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
