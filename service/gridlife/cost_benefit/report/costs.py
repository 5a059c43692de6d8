"""Where the money goes, how far the saving may stray, and what it depends on."""

from collections.abc import Sequence

from gridlife.cost_benefit.report import words
from gridlife.cost_benefit.report.choice import leading_measure, recommended_rows
from gridlife.cost_benefit.result import AlternativeResult, CostBenefitResult, Costs, TornadoBar
from gridlife.kit import report
from gridlife.kit.report import Axis, Column, Content, Html, Locale, Marker, Range, Series, Swing

_MAX_CHARTED = 12
_MAX_HISTOGRAMS = 2
_MAX_TORNADO_BARS = 8


def charted(result: CostBenefitResult, limit: int = _MAX_CHARTED) -> list[AlternativeResult]:
    """The measures that a chart has room for, in their order: the leading one and the best."""
    measures, leading = result.alternatives[1:], leading_measure(result)
    ranked = sorted(measures, key=lambda option: (option is not leading, -option.mean_saving))
    kept = {option.name for option in ranked[:limit]}
    return [option for option in measures if option.name in kept]


def _selection(t: Locale, result: CostBenefitResult) -> str | None:
    if (measures := len(result.alternatives) - 1) <= _MAX_CHARTED:
        return None
    return t(
        f"The chart shows the {_MAX_CHARTED} leading measures out of {measures}.",
        f"Figuren viser de {_MAX_CHARTED} fremste av {measures} tiltak.",
    )


def _saving_axis(t: Locale, result: CostBenefitResult) -> Axis:
    title = t("Saving compared with doing nothing", "Besparelse mot å la linjen stå")
    return Axis(f"{title} ({t.currency(result.currency)})")


def cost_section(t: Locale, result: CostBenefitResult) -> Html:
    """Cost by category, as a chart and a table."""
    shown = [result.alternatives[0], *charted(result)]
    means = [option.mean_cost for option in result.alternatives]
    period = t.years(result.assumptions.economics.horizon_years)
    title = t(f"Expected cost over {period}", f"Forventet kostnad over {period}")
    chart = report.stacked_bars(
        t,
        [words.alternative_name(t, option.name) for option in shown],
        [
            Series(t(*words.CATEGORIES[name]), [getattr(o.mean_cost, name) for o in shown])
            for name in _categories(means)
        ],
        Axis(f"{title} ({t.currency(result.currency)})"),
    )
    return report.section(
        t("Where the money goes", "Hva pengene går til"),
        report.figure(
            chart,
            t(
                "The shortest bar is the cheapest. The investment counts less the value it still "
                "has when the period ends. Outages are what power cuts cost the customers and are "
                "charged to the company (KILE in Norway). Upkeep is repairs, material, "
                "inspections and surveys.",
                "Korteste søyle er billigst. Investeringen er fratrukket verdien den fortsatt har "
                "ved periodens slutt (restverdi). Avbrudd er det strømbrudd koster kundene, og som "
                "belastes selskapet (KILE). Drift er reparasjoner, materiell, inspeksjon og "
                "tilstandskontroll.",
            ),
            _selection(t, result),
        ),
        _cost_table(t, result, means),
        _point_estimate(t, result) if result.expected_kind == "point_estimate" else None,
        _alarp(t, result),
    )


def _categories(costs: Sequence[Costs]) -> list[str]:
    optional = ("safety", "environment")
    return [
        name
        for name in words.CATEGORIES
        if name not in optional or any(getattr(cost, name) for cost in costs)
    ]


def _cost_table(t: Locale, result: CostBenefitResult, costs: Sequence[Costs]) -> Html:
    names, unit = _categories(costs), t.currency(result.currency)
    titles = words.CATEGORIES | {"investment": ("Net investment", "Netto investering")}
    return report.table(
        [
            t("Alternative", "Alternativ"),
            *(Column(t(*titles[name]), unit) for name in names),
            Column(t("Total", "Sum"), unit),
        ],
        (
            [
                words.alternative_name(t, option.name),
                *(t.number(getattr(cost, name)) for name in [*names, "total"]),
            ]
            for option, cost in zip(result.alternatives, costs, strict=True)
        ),
        highlight=recommended_rows(result),
    )


def _point_estimate(t: Locale, result: CostBenefitResult) -> Html:
    return report.subsection(
        t("The spreadsheet's estimate", "Regnearkets anslag"),
        report.paragraph(
            t(
                "The old spreadsheet lets every component fail at exactly its average lifetime. "
                "Its figures are here for reconciling only; the recommendation follows the "
                "averages above.",
                "Det gamle regnearket lar hver komponent svikte nøyaktig ved gjennomsnittlig "
                "levetid. Tallene er bare tatt med til avstemming; anbefalingen følger "
                "gjennomsnittene over.",
            )
        ),
        _cost_table(t, result, [option.expected for option in result.alternatives]),
    )


def _alarp(t: Locale, result: CostBenefitResult) -> Content:
    tested = [(option.name, option.alarp) for option in result.alternatives if option.alarp]
    if not tested:
        return None
    unit = t.currency(result.currency)
    factor = t.exact(result.assumptions.economics.disproportion_factor)
    return report.subsection(
        t("Is the lower risk worth its cost?", "Er lavere risiko verdt kostnaden?"),
        report.paragraph(
            t(
                "Risk to people and the environment should be as low as reasonably practicable "
                f"(ALARP). A measure passes if it costs at most {factor} times the risk it "
                "removes.",
                "Risikoen for mennesker og miljø skal være så lav som praktisk mulig (ALARP). Et "
                f"tiltak er rimelig hvis det koster høyst {factor} ganger risikoen det fjerner.",
            )
        ),
        report.table(
            [
                t("Alternative", "Alternativ"),
                Column(t("Risk removed", "Fjernet risiko"), unit),
                Column(t("Net cost", "Netto kostnad"), unit),
                Column(t("Cost ÷ risk", "Kostnad / risiko")),
                Column(t("Passes", "Rimelig")),
            ],
            (
                [
                    name,
                    t.number(test.risk_reduction),
                    t.number(test.net_cost),
                    t.number(test.ratio, 1),
                    t("Yes", "Ja") if test.reasonably_practicable else t("No", "Nei"),
                ]
                for name, test in tested
            ),
        ),
    )


def saving_section(t: Locale, result: CostBenefitResult) -> Html:
    """The distribution of each measure's saving; nothing where there is no measure."""
    if len(result.alternatives) < 2:
        return Html()
    runs = t.number(result.iterations)
    drawn = charted(result, _MAX_HISTOGRAMS)
    edges = [edge for option in drawn for edge in option.saving.histogram.edges]
    return report.section(
        t("How sure the saving is", "Hvor sikker besparelsen er"),
        report.paragraph(
            t(
                "Nobody knows when each component will fail, or how long the repair will take. "
                f"The period was therefore simulated {runs} times, and the saving worked out each "
                "time. Below zero, doing nothing would have been cheaper.",
                "Ingen vet når hver komponent svikter, eller hvor lang tid reparasjonen tar. "
                f"Perioden er derfor simulert {runs} ganger, og besparelsen er regnet ut hver "
                "gang. Under null ville det vært billigere å la linjen stå.",
            )
        ),
        _ranges(t, result) if len(result.alternatives) - 1 > _MAX_HISTOGRAMS else None,
        (_histogram(t, result, option, edges) for option in drawn),
    )


def _ranges(t: Locale, result: CostBenefitResult) -> Html:
    chart = report.range_chart(
        t,
        [Range(o.name, o.saving.p5, o.mean_saving, o.saving.p95) for o in charted(result)],
        _saving_axis(t, result),
        span_label=t("Nine cases out of ten", "Ni av ti tilfeller"),
        middle_label=t("Expected saving", "Forventet besparelse"),
    )
    caption = t(
        "Further right is better, and a shorter bar is more certain.",
        "Lenger til høyre er bedre, og kortere søyle er sikrere.",
    )
    return report.figure(chart, caption, _selection(t, result))


def _histogram(
    t: Locale, result: CostBenefitResult, option: AlternativeResult, x_covers: Sequence[float]
) -> Html:
    saving, currency = option.saving, result.currency
    title = t(f"Saving with {t.quote(option.name)}", f"Besparelse med {t.quote(option.name)}")
    if saving.histogram.edges[-1] - saving.histogram.edges[0] < 1:
        amount = t.money(saving.p50, currency)
        same = t(
            f"The saving was {amount} in all or nearly all of the simulations.",
            f"Besparelsen ble {amount} i alle eller nesten alle simuleringene.",
        )
        return report.subsection(title, report.paragraph(same))
    chart = report.histogram(
        t,
        saving.histogram.edges,
        saving.histogram.counts,
        x=_saving_axis(t, result),
        y_title=t("Share of the simulations", "Andel av simuleringene"),
        markers=[Marker(t("Expected saving", "Forventet besparelse"), option.mean_saving)],
        sign_labels=(t("Loss", "Tap"), t("Gain", "Gevinst")),
        x_covers=x_covers,
    )
    mean, loss = t.money(option.mean_saving, currency), t.chance(saving.probability_negative)
    low, high = t.money(saving.p5, currency), t.money(saving.p95, currency)
    caption = t(
        f"The expected saving is {mean}. In nine cases out of ten it lies between {low} and "
        f"{high}, and in {loss} of cases it is a loss.",
        f"Forventet besparelse er {mean}. I ni av ti tilfeller ligger den mellom {low} og {high}, "
        f"og i {loss} av tilfellene blir det tap.",
    )
    return report.figure(chart, caption, title=title)


def tornado_section(t: Locale, result: CostBenefitResult) -> Html:
    """Which inputs move the leading measure's saving most; nothing where none does."""
    option = leading_measure(result)
    if option is None or not option.tornado:
        return Html()
    bars, name = option.tornado[:_MAX_TORNADO_BARS], t.quote(option.name)
    chart = report.tornado(
        t,
        [Swing(_bar_name(t, bar), bar.saving_at_low, bar.saving_at_high) for bar in bars],
        option.mean_saving,
        _saving_axis(t, result),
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
        _tornado_table(t, bars, result.currency),
    )


def _bar_name(t: Locale, bar: TornadoBar) -> str:
    name = words.input_name(t, bar.input)
    if bar.alternative is None or bar.input in ("investment", "economic_life_years"):
        return name
    return t(f"{name}, after the measure", f"{name}, etter tiltaket")


def _turning_points(t: Locale, option: AlternativeResult) -> str:
    pays = option.mean_saving >= 0
    turning = [
        t.quote(_bar_name(t, bar))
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


def _tornado_table(t: Locale, bars: Sequence[TornadoBar], currency: str) -> Html:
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
                _bar_name(t, bar),
                words.input_value(t, bar.input, bar.low, currency, 3),
                t.brief(round(bar.saving_at_low)),
                words.input_value(t, bar.input, bar.high, currency, 3),
                t.brief(round(bar.saving_at_high)),
            ]
            for bar in bars
        ),
    )
