"""The alternatives: cost beside failure probability, how sure the ranking is, and the measures."""

from itertools import accumulate

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.notices import render
from gridlife.kit.report import Axis, Column, Curve, Html, Range, Series
from gridlife.kit.report.lines import several_lines
from gridlife.transformers.comparison.inputs import (
    FrozenTransformerMeasure,
    TransformerComparisonInputs,
)
from gridlife.transformers.comparison.notices import NOTICES
from gridlife.transformers.comparison.report.answer import risk
from gridlife.transformers.comparison.result import TransformerComparisonResult
from gridlife.transformers.names import (
    model_name,
)
from gridlife.transformers.report import words

_MOST_CURVES = 8
_PARTS = {
    "measures": Phrase("Measures"),
    "planned_outages": Phrase("Planned outages"),
    "repair": Phrase("Repair after failure"),
    "outage": Phrase("Outage after failure"),
}


def _present_value(t: Locale, result: TransformerComparisonResult) -> Axis:
    return Axis(f"{t('Present value')}, {t.currency(result.currency)}")


def ranking(t: Locale, result: TransformerComparisonResult) -> Html:
    ranked, unit = sorted(result.alternatives, key=lambda a: a.rank), t.currency(result.currency)
    reference, last = t.quote(result.reference), result.first_year + result.horizon_years - 1
    columns: list[str | Column] = [
        t("Alternative"),
        Column(t("Rank")),
        Column(t("Expected cost"), unit),
        Column(t("Failure probability"), f"{result.first_year}–{last}"),
        Column(t("Net benefit"), unit),
    ]
    rows = (
        [
            a.name,
            str(a.rank),
            t.brief(round(a.expected.total), 4),
            risk(t, a),
            _brief(t, a.net_benefit),
        ]
        for a in ranked
    )
    plans = [
        "; ".join(f"{m.year}: {m.name}" for m in a.measures) or t("No measures") for a in ranked
    ]
    parts = [Series(t(_PARTS[p]), [getattr(a.expected, p) for a in ranked]) for p in _PARTS]
    bars = report.stacked_bars(
        t, [a.name for a in ranked], [p for p in parts if any(p.values)], _present_value(t, result)
    )
    return report.section(
        t("The alternatives"),
        report.table(columns, rows, remarks=plans),
        report.note(
            t(
                "Costs are present values. Net benefit is what is saved against {reference}. The "
                "failure probability is summed over the periods between measures.",
                reference=reference,
            )
        ),
        report.figure(bars, t("What each cost is made of.")),
        _curves(t, result),
    )


def _brief(t: Locale, amount: float) -> str:
    return t.brief(round(amount), 4)


def _curves(t: Locale, result: TransformerComparisonResult) -> Html:
    years = range(result.first_year, result.first_year + result.horizon_years + 1)
    shown = sorted(result.alternatives, key=lambda a: a.rank)[:_MOST_CURVES]
    curves = [
        Curve(a.name, years, [0, *(min(p, 1) for p in accumulate(a.annual_probability))])
        for a in shown
    ]
    chart = several_lines(
        t,
        curves,
        x=Axis(t("Start of year"), "year"),
        y=Axis(t("Summed failure probability"), "percent"),
    )
    return report.figure(
        chart,
        t("How the risk builds up. Alternatives that differ only in consequences share a curve."),
        t("The {count} cheapest are shown.", count=len(shown))
        if len(shown) < len(result.alternatives)
        else None,
    )


def spread(t: Locale, result: TransformerComparisonResult) -> Html | None:
    runs = [(a.name, a.simulated) for a in result.alternatives if a.simulated]
    if not runs:
        return None
    runs.sort(key=lambda pair: pair[1].rank)
    unit, count = t.currency(result.currency), t.number(result.iterations)
    chart = report.range_chart(
        t,
        [Range(name, run.total.p5, run.total.mean, run.total.p95) for name, run in runs],
        _present_value(t, result),
        span_label=t("Nine runs in ten"),
        middle_label=t("Mean"),
    )
    columns: list[str | Column] = [
        t("Alternative"),
        Column(t("Mean cost"), unit),
        Column(t("Standard error"), unit),
        Column(t("At least one failure")),
        Column(t("Turns out cheapest")),
    ]
    rows = (
        [
            name,
            _brief(t, run.total.mean),
            t.brief(round(run.total.standard_error), 2),
            words.probability(t, run.failure_probability),
            t.chance(run.probability_cheapest),
        ]
        for name, run in runs
    )
    return report.section(
        t("How widely the cost can vary"),
        report.paragraph(
            t(
                "Each alternative was simulated {count} times. There a failed unit is repaired or "
                "replaced and runs on, so the figures differ from those above, and most where "
                "the risk is high.",
                count=count,
            )
        ),
        report.figure(
            chart,
            t(
                "The bar runs from the 5th to the 95th percentile. A rare, costly failure can "
                "put the mean outside it."
            ),
        ),
        report.table(columns, rows),
        report.note(
            t(
                "Waiting is cheapest whenever no failure comes. So an alternative can turn out "
                "cheapest most often, and still cost most on average."
            )
        ),
    )


def reruns(t: Locale, result: TransformerComparisonResult) -> Html | None:
    """Whether the ranking holds when a judgement is changed."""
    if not result.reruns or len(result.alternatives) < 2:
        return None
    changed = [each for each in result.reruns if each.ranking_changed or each.cheapest_changed]
    changed.sort(key=lambda each: -each.regret)
    steady = [render(t, each.change, NOTICES) for each in result.reruns if each not in changed]
    best, total = t.quote(result.cheapest), len(result.reruns)
    upsets = [number for number, each in enumerate(changed) if each.cheapest_changed]
    columns: list[str | Column] = [
        t("Judgement changed"),
        t("Ranking, cheapest first"),
        Column(t("Extra cost"), t.currency(result.currency)),
    ]
    rows = (
        [render(t, each.change, NOTICES), ", ".join(each.ranking), t.brief(round(each.regret))]
        for each in changed
    )
    extra = t(
        "The extra cost is that of keeping to {best} if the changed judgement is the right one.",
        best=best,
    )
    return report.section(
        t("Does the ranking hold?"),
        report.paragraph(
            t(
                "The comparison was rerun with one judgement changed at a time. {best} stays "
                "cheapest in {count} of {total} reruns.",
                best=best,
                count=total - len(upsets),
                total=total,
            ),
            t("These change the ranking:") if changed else None,
        ),
        [report.table(columns, rows, highlight=upsets), report.note(extra)] if changed else None,
        report.subsection(
            t("Changes that leave the ranking as it is"),
            report.bullets(steady),
        )
        if steady
        else None,
    )


def measures(
    t: Locale, inputs: TransformerComparisonInputs, result: TransformerComparisonResult
) -> Html | None:
    unit, rows = t.currency(result.currency), []
    for given, compared in zip(inputs.alternatives, result.alternatives, strict=True):
        for number, (m, cost) in enumerate(zip(given.measures, compared.measures, strict=True)):
            rows.append(
                [
                    "" if number else given.name,
                    report.noted(f"{cost.year}: {m.name}", _effect(t, m)),
                    t.number(m.cost),
                    t.exact(m.economic_life_years),
                    _brief(t, cost.present_value),
                ]
            )
    if not rows:
        return None
    columns: list[str | Column] = [
        t("Alternative"),
        t("Measure and its assumed effect"),
        Column(t("Price"), unit),
        Column(t("Economic life"), t("years")),
        Column(t("Present value"), unit),
    ]
    return report.section(
        t("The measures"),
        report.table(columns, rows, keep_whole=False),
        report.note(
            t(
                "The present value counts only the part of the economic life that lies inside the "
                "period, and allows for a failure coming first."
            )
        ),
    )


def _effect(t: Locale, measure: FrozenTransformerMeasure) -> str:
    if measure.consequences_after:
        shares = " / ".join(t.percent(p, None) for p in measure.consequences_after.probabilities)
        return t("Outcomes of a failure: {shares}", shares=shares)
    states = measure.state_after.items()
    return "; ".join(f"{model_name(t, m)}: {words.state(t, s)}" for m, s in states) or t(
        "No change in the risk"
    )
