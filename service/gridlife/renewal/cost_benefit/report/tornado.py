"""Which assumptions move the saving most."""

from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Column, Html, Swing
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.report.choice import leading_measure
from gridlife.renewal.cost_benefit.report.costs import saving_axis
from gridlife.renewal.cost_benefit.result import AlternativeResult, CostBenefitResult, TornadoBar

_MAX_TORNADO_BARS = 8


def tornado_section(t: Locale, result: CostBenefitResult) -> Html:
    """Which inputs move the leading measure's saving most; nothing where none does."""
    option = leading_measure(result)
    if option is None or not (bars := _shown(option)):
        return Html()
    name, by_condition = words.quoted(t, option.name), result.method == "condition"
    chart = report.tornado(
        t,
        [
            Swing(_bar_name(t, bar, option.name), bar.saving_at_low, bar.saving_at_high)
            for bar in bars
        ],
        option.mean_saving,
        saving_axis(t, result),
        low_label=t("With the low value"),
        high_label=t("With the high value"),
        base_label=t("As assumed"),
    )
    regraded = t("Grades are read against the changed lifetimes, so that bar can be lopsided.")
    wider = t(
        "The outage rates count as uncertain. The price of unplanned replacement and the rise for "
        "each grade are assumed, and are moved by a third."
    )
    return report.section(
        t("What the answer depends on"),
        report.paragraph(
            t(
                "Each bar shows the expected saving with {name} when one assumption is changed "
                "and the others are kept. The longest bars are the ones most worth checking.",
                name=name,
            ),
            _turning_points(t, option),
        ),
        report.figure(
            chart,
            t(
                "Where a figure was given as uncertain, low to high covers eight cases out of ten. "
                "The others are moved by up to a fifth each way; the truth may lie further off."
            ),
            wider if by_condition else None,
            regraded if not by_condition and any(bar.input == "lifetime" for bar in bars) else None,
        ),
        _tornado_table(t, bars, option.name, result.currency),
    )


def _shown(option: AlternativeResult) -> list[TornadoBar]:
    """The widest that move the saving, and always the price of unplanned replacement."""
    return [
        bar
        for rank, bar in enumerate(option.tornado)
        if bar.input == "unplanned_cost_factor"
        or (rank < _MAX_TORNADO_BARS and not (option.upkeep and _is_flat(bar, option.mean_saving)))
    ]


def _is_flat(bar: TornadoBar, saving: float) -> bool:
    return round(bar.saving_at_low - saving) == round(bar.saving_at_high - saving) == 0


def _bar_name(t: Locale, bar: TornadoBar, of: str) -> str:
    name = words.input_name(t, bar.input)
    if bar.alternative not in (None, of):
        return t(
            "{name}, in {alternative}",
            name=name,
            alternative=words.quoted(t, bar.alternative or ""),
        )
    own = bar.input.startswith(("investment", "economic_life_years", "actions"))
    if bar.alternative is None or own:
        return name
    return t("{name}, after the measure", name=name)


def _turning_points(t: Locale, option: AlternativeResult) -> str:
    pays = option.mean_saving >= 0
    turning = [
        t.quote(_bar_name(t, bar, option.name))
        for bar in option.tornado
        if (bar.saving_at_low >= 0) != pays or (bar.saving_at_high >= 0) != pays
    ]
    outcome = t("turn the saving into a loss") if pays else t("make the measure pay")
    if not turning:
        return t("None of these changes is alone enough to {outcome}.", outcome=outcome)
    return t("Enough alone to {outcome}: {turning}.", outcome=outcome, turning=t.listing(turning))


def _tornado_table(t: Locale, bars: Sequence[TornadoBar], of: str, currency: str) -> Html:
    return report.table(
        [
            t("Assumption"),
            Column(t("Low value")),
            Column(t("Saving then"), t.currency(currency)),
            Column(t("High value")),
            Column(t("Saving then"), t.currency(currency)),
        ],
        (
            [
                _bar_name(t, bar, of),
                words.input_value(t, bar.input, bar.low, currency, 3),
                t.brief(round(bar.saving_at_low)),
                words.input_value(t, bar.input, bar.high, currency, 3),
                t.brief(round(bar.saving_at_high)),
            ]
            for bar in bars
        ),
    )
