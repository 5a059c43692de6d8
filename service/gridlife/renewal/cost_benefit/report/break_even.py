"""How far prices and failures may be off before a measure stops, or starts, paying."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Column, Content, Html
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.report.choice import leading_measure
from gridlife.renewal.cost_benefit.result import AlternativeResult, CostBenefitResult
from gridlife.renewal.cost_benefit.timing_schemas import (
    BreakEven,
    BreakEvenFailureLevel,
    BreakEvenPrice,
)


def break_even_section(t: Locale, result: CostBenefitResult) -> Html:
    found = {option.name: option.break_even for option in result.alternatives if option.break_even}
    if not found:
        return Html()
    unit, against = t.currency(result.currency), words.reference(t, result.reference)
    table = report.table(
        [
            t("Alternative"),
            Column(t("Price"), unit),
            Column(t("Pays up to a price of"), unit),
            Column(
                t("Pays if its own failures are"),
                t("of those assumed"),
            ),
            Column(
                t("Pays if all failures are"),
                t("of those assumed"),
            ),
        ],
        (
            [
                words.alternative_name(t, name),
                t.number(even.price.price),
                _price(t, even.price),
                _level(t, even.failures_alternative_only),
                _level(t, even.failures_both_sides),
            ]
            for name, even in found.items()
        ),
    )
    leading = leading_measure(result)
    return report.section(
        t("Where it breaks even"),
        table,
        report.note(
            t(
                "Each limit is where the expected cost equals that of {against}, with all else as "
                "assumed. Its own failures stand for doubt about how well the measure works; all "
                "failures, on both sides, for doubt about the lifetimes and failure rates.",
                against=against,
            )
            if result.method != "condition"
            else t(
                "Each limit is where the expected cost equals that of {against}, with all else as "
                "assumed. The failures are the outages, from wear and weather. What upkeep "
                "replaces is not changed.",
                against=against,
            )
        ),
        _prices(t, leading, unit) if leading else None,
        _scales(t, found, unit),
    )


def _price(t: Locale, price: BreakEvenPrice) -> Content:
    if price.factor is None:
        free = t("not even if free")
        return free if price.status == "no_price_pays" else t.number(None)
    change = ("+" if price.factor >= 1 else "") + t.percent(price.factor - 1)
    return report.noted(t.number(price.break_even_price), change)


def _level(t: Locale, level: BreakEvenFailureLevel) -> str:
    if level.factor is not None:
        limit = t.percent(level.factor, 0 if level.factor >= 0.1 else 1)
        if level.pays_when == "above":
            return t("over {limit}", limit=limit)
        return t("under {limit}", limit=limit)
    if level.status == "no_effect":
        return t("has no effect")
    return t("always") if level.status == "pays_at_any_level" else t("never")


def _prices(t: Locale, option: AlternativeResult, unit: str) -> Content:
    if (even := option.break_even) is None or len(even.prices) < 2:
        return None
    name = words.quoted(t, option.name)
    return report.subsection(
        t("Each price in {name} alone", name=name),
        report.table(
            [
                t("Action"),
                Column(t("Price"), unit),
                Column(t("Present value"), unit),
                Column(t("Pays up to a price of"), unit),
            ],
            (
                [
                    t("Investment")
                    if price.action is None
                    else f"{price.action + 1}. "
                    + words.action_name(t, option.actions[price.action].kind, price.name),
                    t.number(price.price),
                    t.number(price.present_value),
                    _price(t, price),
                ]
                for price in even.prices
            ),
        ),
    )


def _scales(t: Locale, found: dict[str, BreakEven], unit: str) -> Content:
    rows = [
        [
            words.alternative_name(t, name),
            t.percent(point.scale, None),
            t.number(point.alternative_only),
            t.number(point.both_sides),
        ]
        for name, even in found.items()
        for point in even.at_failure_scales
    ]
    if not rows:
        return None
    columns: list[str | Column] = [
        t("Alternative"),
        Column(t("Failures"), t("of those assumed")),
        Column(t("Saving, its own changed"), unit),
        Column(t("Saving, all changed"), unit),
    ]
    title = t("The saving with fewer or more failures")
    return report.subsection(title, report.table(columns, rows))
