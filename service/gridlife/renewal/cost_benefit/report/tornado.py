"""Which assumptions move the saving most."""

from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.report import Column, Html, Locale, Swing
from gridlife.renewal.cost_benefit.report import words
from gridlife.renewal.cost_benefit.report.choice import leading_measure
from gridlife.renewal.cost_benefit.report.costs import saving_axis
from gridlife.renewal.cost_benefit.result import AlternativeResult, CostBenefitResult, TornadoBar

_MAX_TORNADO_BARS = 8


def tornado_section(t: Locale, result: CostBenefitResult) -> Html:
    """Which inputs move the leading measure's saving most; nothing where none does."""
    option = leading_measure(result)
    if option is None or not option.tornado:
        return Html()
    bars, name = option.tornado[:_MAX_TORNADO_BARS], words.quoted(t, option.name)
    chart = report.tornado(
        t,
        [
            Swing(_bar_name(t, bar, option.name), bar.saving_at_low, bar.saving_at_high)
            for bar in bars
        ],
        option.mean_saving,
        saving_axis(t, result),
        low_label=t("With the low value", "Med lav verdi"),
        high_label=t("With the high value", "Med høy verdi"),
        base_label=t("As assumed", "Som forutsatt"),
    )
    regraded = t(
        "Grades are read against the changed lifetimes, so that bar can be lopsided.",
        "Karakterene tolkes opp mot de endrede levetidene, så den søylen kan bli skjev.",
    )
    return report.section(
        t("What the answer depends on", "Hva svaret avhenger av"),
        report.paragraph(
            t(
                f"Each bar shows the expected saving with {name} when one assumption is changed "
                "and the others are kept. The longest bars are the ones most worth checking.",
                f"Hver søyle viser forventet besparelse med {name} når én forutsetning endres og "
                "de andre holdes fast. Jo lengre søyle, desto viktigere er det å sjekke tallet.",
            ),
            _turning_points(t, option),
        ),
        report.figure(
            chart,
            t(
                "Where a figure was given as uncertain, low to high covers eight cases out of ten. "
                "The others are moved by up to a fifth each way; the truth may lie further off.",
                "Der et tall er oppgitt som usikkert, dekker lav til høy verdi åtte av ti "
                "tilfeller. De andre er endret inntil en femdel hver vei; den riktige verdien kan "
                "ligge lenger unna.",
            ),
            regraded if any(bar.input == "lifetime" for bar in bars) else None,
        ),
        _tornado_table(t, bars, option.name, result.currency),
    )


def _bar_name(t: Locale, bar: TornadoBar, of: str) -> str:
    name = words.input_name(t, bar.input)
    if bar.alternative not in (None, of):
        return f"{name}, {t('in', 'i')} {words.quoted(t, bar.alternative or '')}"
    own = bar.input.startswith(("investment", "economic_life_years", "actions"))
    if bar.alternative is None or own:
        return name
    return t(f"{name}, after the measure", f"{name}, etter tiltaket")


def _turning_points(t: Locale, option: AlternativeResult) -> str:
    pays = option.mean_saving >= 0
    turning = [
        t.quote(_bar_name(t, bar, option.name))
        for bar in option.tornado
        if (bar.saving_at_low >= 0) != pays or (bar.saving_at_high >= 0) != pays
    ]
    outcome = (
        t("turn the saving into a loss", "snu besparelsen til tap")
        if pays
        else t("make the measure pay", "gjøre tiltaket lønnsomt")
    )
    if not turning:
        return t(
            f"None of these changes is alone enough to {outcome}.",
            f"Ingen av endringene er alene nok til å {outcome}.",
        )
    return t(
        f"Enough alone to {outcome}: {t.listing(turning)}.",
        f"Dette er alene nok til å {outcome}: {t.listing(turning)}.",
    )


def _tornado_table(t: Locale, bars: Sequence[TornadoBar], of: str, currency: str) -> Html:
    return report.table(
        [
            t("Assumption", "Forutsetning"),
            Column(t("Low value", "Lav verdi")),
            Column(t("Saving then", "Besparelse da"), t.currency(currency)),
            Column(t("High value", "Høy verdi")),
            Column(t("Saving then", "Besparelse da"), t.currency(currency)),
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
