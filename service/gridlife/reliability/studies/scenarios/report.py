"""What-if scenarios as a report and as spreadsheet tables."""

from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.locale import Language, Locale, Phrase
from gridlife.kit.report import Axis, Column, Html, Series
from gridlife.kit.workbook import Sheet
from gridlife.reliability.studies import report_parts
from gridlife.reliability.studies.scenarios.schemas import (
    ReliabilityGain,
    ReliabilityMeasureEffect,
    ReliabilityPresentValues,
    ReliabilityScenariosInputs,
    ReliabilityScenariosResult,
)

_MEASURES: dict[str, Phrase] = {
    "cable": Phrase("cable"),
    "covered_conductor": Phrase("covered conductor"),
    "wider_corridor": Phrase("wider corridor"),
    "renewal": Phrase("renewal"),
    "switch": Phrase("switch"),
    "remote_control": Phrase("remote control"),
    "recloser": Phrase("recloser"),
    "tie": Phrase("tie", "to be built"),
}
_AMOUNTS = (
    *("investment", "upkeep_per_year", "saving_per_year", "separate_savings_per_year"),
    *("payback_years", "net_present_value"),
)


def render(
    inputs: ReliabilityScenariosInputs, result: ReliabilityScenariosResult, lang: Language
) -> str:
    t = Locale(lang)
    method = t(
        "Each scenario is calculated as a whole, since benefits do not add. Fault rates and loads "
        "stay as today in all years. The saving is in interruption cost and compensation."
    )
    return report.page(
        t,
        t("Measures for reliability"),
        report.lead(_answer(t, result)),
        report_parts.cautions(t, result.warnings),
        _indices(t, result),
        _money(t, result, result.currency) if result.currency else None,
        report_parts.basis(
            t,
            inputs.model,
            method,
            (t("Horizon"), t.years(inputs.horizon_years)),
            (t("Discount rate"), t.percent(inputs.discount_rate, None)),
            (t("Inflation"), t.percent(inputs.inflation, None)),
        ),
        subject=inputs.model.network_name,
    )


def _answer(t: Locale, result: ReliabilityScenariosResult) -> str:
    best = next((each for each in result.scenarios if each.name == result.best), None)
    if best and result.currency:
        name, worth = t.quote(best.name), t.money(best.net_present_value or 0, result.currency)
        return t("{name} pays best, with a net present value of {worth}.", name=name, worth=worth)
    if result.currency and all(each.has_cost for each in result.scenarios):
        return t("No scenario saves enough to pay for itself.")
    most = max(result.scenarios, key=lambda each: each.gain.saidi_hours or 0)
    if (most.gain.saidi_hours or 0) <= 0:
        return t("No scenario lowers SAIDI.")
    name, share = t.quote(most.name), t.percent(most.gain.saidi_hours)
    return t("{name} lowers SAIDI most, by {share}.", name=name, share=share)


def _indices(t: Locale, result: ReliabilityScenariosResult) -> Html:
    today, before = t("Today"), result.before
    names = [today, *(each.name for each in result.scenarios)]
    hours = [f.saidi_hours or 0.0 for f in (before, *(each.after for each in result.scenarios))]
    axis = Axis(t("SAIDI, hours a year"))
    lower = t("Lower by")
    columns: list[str | Column] = [
        *(t("Scenario"), Column("SAIFI"), Column(lower)),
        *(Column("SAIDI", t("hours")), Column(lower)),
        Column(t("Energy not supplied"), t("MWh a year")),
    ]
    rows = [
        [
            today,
            t.number(before.saifi, 2),
            "",
            t.number(hours[0], 2),
            "",
            t.number(before.ens_mwh, 2),
        ]
    ]
    for each in result.scenarios:
        kinds = dict.fromkeys(t(_MEASURES[measure.type]) for measure in each.measures)
        rows.append(
            [
                report.noted(each.name, t.listing(list(kinds))),
                *(t.number(each.after.saifi, 2), t.percent(each.gain.saifi)),
                *(t.number(each.after.saidi_hours, 2), t.percent(each.gain.saidi_hours)),
                t.number(each.after.ens_mwh, 2),
            ]
        )
    return report.section(
        t("Before and after"),
        report.figure(report.stacked_bars(t, names, [Series("SAIDI", hours)], axis)),
        report.table(columns, rows),
    )


def _money(t: Locale, result: ReliabilityScenariosResult, currency: str) -> Html:
    unit = t.currency(currency)
    yearly = t("{unit} a year", unit=unit)
    columns: list[str | Column] = [
        t("Scenario"),
        Column(t("Investment"), unit),
        Column(t("Saving"), yearly),
        Column(t("Extra upkeep"), yearly),
        Column(t("Payback"), t("years")),
        Column(t("Renewals avoided"), t("{unit} today", unit=unit)),
        Column(t("Net present value"), unit),
    ]
    rows = [
        [
            each.name,
            *map(t.number, (each.investment, each.saving_per_year, each.upkeep_per_year)),
            t("never") if each.payback_years is None else t.number(each.payback_years, 1),
            t.number(each.present_values.avoided_renewals if each.present_values else None),
            t.number(each.net_present_value),
        ]
        for each in result.scenarios
    ]
    best = [row for row, each in enumerate(result.scenarios) if each.name == result.best]
    title = t("Does it pay?")
    return report.section(title, report.table(columns, rows, highlight=best))


def sheets(
    inputs: ReliabilityScenariosInputs, result: ReliabilityScenariosResult
) -> Sequence[Sheet]:
    parts = list(ReliabilityPresentValues.model_fields)
    columns = [
        *("scenario", *_AMOUNTS),
        *(f"present_value_of_{name}" for name in parts),
        *(f"gain_in_{name}" for name in ReliabilityGain.model_fields),
    ]
    rows = [
        [
            each.name,
            *(getattr(each, name) for name in _AMOUNTS),
            *(getattr(each.present_values, name, None) for name in parts),
            *dict(each.gain).values(),
        ]
        for each in result.scenarios
    ]
    measures = [[each.name, *dict(m).values()] for each in result.scenarios for m in each.measures]
    terms = [
        [name, getattr(inputs, name)] for name in ("horizon_years", "discount_rate", "inflation")
    ]
    return [
        Sheet("Scenarios", columns, rows),
        report_parts.indices_sheet(
            [("before", result.before), *((each.name, each.after) for each in result.scenarios)]
        ),
        Sheet("Measures", ["scenario", *ReliabilityMeasureEffect.model_fields], measures),
        Sheet("Assumptions", ["field", "value"], [*terms, ["currency", result.currency]]),
        *report_parts.closing_sheets(inputs.model, result.warnings),
    ]
