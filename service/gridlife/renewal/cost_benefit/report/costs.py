"""Where the money goes, and how far the saving may stray."""

from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Axis, Column, Content, Html, Marker, Range, Series
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.report.choice import (
    leading_measure,
    measures,
    named,
    recommended_rows,
)
from gridlife.renewal.cost_benefit.result import AlternativeResult, CostBenefitResult, Costs

_MAX_CHARTED = 12
_MAX_HISTOGRAMS = 2


def charted(result: CostBenefitResult, limit: int = _MAX_CHARTED) -> list[AlternativeResult]:
    """The measures that a chart has room for, in their order: the leading one and the best."""
    leading = leading_measure(result)
    ranked = sorted(
        measures(result), key=lambda option: (option is not leading, -option.mean_saving)
    )
    kept = {option.name for option in ranked[:limit]}
    return [option for option in result.alternatives if option.name in kept]


def _selection(t: Locale, result: CostBenefitResult) -> str | None:
    if (count := len(result.alternatives) - 1) <= _MAX_CHARTED:
        return None
    return t(
        "The chart shows the {shown} leading measures out of {count}.",
        shown=_MAX_CHARTED,
        count=count,
    )


def saving_axis(t: Locale, result: CostBenefitResult) -> Axis:
    against = words.reference(t, result.reference)
    title = t("Saving compared with {against}", against=against)
    return Axis(f"{title} ({t.currency(result.currency)})")


def cost_section(t: Locale, result: CostBenefitResult) -> Html:
    """Cost by category, as a chart and a table."""
    shown = [named(result, result.reference), *charted(result)]
    means = [option.mean_cost for option in result.alternatives]
    period = t.years(result.assumptions.economics.horizon_years)
    title = t("Expected cost over {period}", period=period)
    chart = report.stacked_bars(
        t,
        [words.alternative_name(t, option.name) for option in shown],
        [
            Series(t(words.CATEGORIES[name]), [getattr(o.mean_cost, name) for o in shown])
            for name in _categories(means)
        ],
        Axis(f"{title} ({t.currency(result.currency)})"),
    )
    with_actions = t(
        "Notified outages count under outages, and work with no economic life under upkeep."
    )
    return report.section(
        t("Where the money goes"),
        report.figure(
            chart,
            t(
                "The shortest bar is the cheapest. The investment counts less what the measure "
                "saves after the period, or more if it costs more then. Outages are what power "
                "cuts cost the customers and are charged to the company (KILE in Norway). Upkeep "
                "is replacements, repairs, inspections and surveys."
            )
            if result.assumptions.condition
            else t(
                "The shortest bar is the cheapest. The investment counts less the value it still "
                "has when the period ends. Outages are what power cuts cost the customers and are "
                "charged to the company (KILE in Norway). Upkeep is repairs, material, "
                "inspections and surveys."
            ),
            with_actions if any(option.actions for option in result.alternatives) else None,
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
    titles = words.CATEGORIES | {"investment": Phrase("Net investment")}
    return report.table(
        [
            t("Alternative"),
            *(Column(t(titles[name]), unit) for name in names),
            Column(t("Total"), unit),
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
        t("The spreadsheet's estimate"),
        report.paragraph(
            t(
                "The old spreadsheet lets every component fail at exactly its average lifetime. "
                "Its figures are here for reconciling only; the recommendation follows the "
                "averages above."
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
        t("Is the lower risk worth its cost?"),
        report.paragraph(
            t(
                "Risk to people and the environment should be as low as reasonably practicable "
                "(ALARP). A measure passes if it costs at most {factor} times the risk it "
                "removes.",
                factor=factor,
            )
        ),
        report.table(
            [
                t("Alternative"),
                Column(t("Risk removed"), unit),
                Column(t("Net cost"), unit),
                Column(t("Cost ÷ risk")),
                Column(t("Passes")),
            ],
            (
                [
                    words.alternative_name(t, name),
                    t.number(test.risk_reduction),
                    t.number(test.net_cost),
                    t.number(test.ratio, 1),
                    t("Yes") if test.reasonably_practicable else t("No"),
                ]
                for name, test in tested
            ),
        ),
    )


def saving_section(t: Locale, result: CostBenefitResult) -> Html:
    """The distribution of each measure's saving; nothing where there is no measure."""
    if len(result.alternatives) < 2:
        return Html()
    below_zero = t("Below zero, doing nothing would have been cheaper.")
    if not words.is_doing_nothing(t, result.reference):
        name = words.quoted(t, result.reference)
        below_zero = t("Below zero, {reference} would have been cheaper.", reference=name)
    drawn = charted(result, _MAX_HISTOGRAMS)
    edges = [edge for option in drawn for edge in option.saving.histogram.edges]
    return report.section(
        t("How sure the saving is"),
        report.paragraph(
            t(
                "Nobody knows when each component will fail, or how long the repair will take. The "
                "period was therefore simulated {runs} times, and the saving worked out each time.",
                runs=t.number(result.iterations),
            ),
            below_zero,
        ),
        _sure_of_mean(t, result),
        _ranges(t, result) if len(result.alternatives) - 1 > _MAX_HISTOGRAMS else None,
        (_histogram(t, result, option, edges) for option in drawn),
    )


def _sure_of_mean(t: Locale, result: CostBenefitResult) -> Content:
    option = leading_measure(result)
    if option is None or (spread := option.expected_saving) is None:
        return None
    return report.paragraph(
        t(
            "The simulations also draw storm years, and what is not known of the line's pace of "
            "ageing, its outages and the prices. That lack of knowledge alone puts the expected "
            "saving with {name} between {low} and {high}, in nine cases out of ten. The rest of "
            "the spread is luck. The price of unplanned replacement is drawn within about "
            "a tenth; other figures given as one number are taken as certain.",
            name=words.quoted(t, option.name),
            low=t.money(spread.p5, result.currency),
            high=t.money(spread.p95, result.currency),
        )
    )


def _ranges(t: Locale, result: CostBenefitResult) -> Html:
    chart = report.range_chart(
        t,
        [
            Range(words.alternative_name(t, o.name), o.saving.p5, o.mean_saving, o.saving.p95)
            for o in charted(result)
        ],
        saving_axis(t, result),
        span_label=t("Nine cases out of ten"),
        middle_label=t("Expected saving"),
    )
    caption = t("Further right is better, and a shorter bar is more certain.")
    return report.figure(chart, caption, _selection(t, result))


def _histogram(
    t: Locale, result: CostBenefitResult, option: AlternativeResult, x_covers: Sequence[float]
) -> Html:
    saving, currency = option.saving, result.currency
    title = t("Saving with {name}", name=words.quoted(t, option.name))
    if saving.histogram.edges[-1] - saving.histogram.edges[0] < 1:
        amount = t.money(saving.p50, currency)
        same = t("The saving was {amount} in all or nearly all of the simulations.", amount=amount)
        return report.subsection(title, report.paragraph(same))
    chart = report.histogram(
        t,
        saving.histogram.edges,
        saving.histogram.counts,
        x=saving_axis(t, result),
        y_title=t("Share of the simulations"),
        markers=[Marker(t("Expected saving"), option.mean_saving)],
        sign_labels=(t("Loss"), t("Gain")),
        x_covers=x_covers,
    )
    mean, loss = t.money(option.mean_saving, currency), t.chance(saving.probability_negative)
    low, high = t.money(saving.p5, currency), t.money(saving.p95, currency)
    caption = t(
        "The expected saving is {mean}. In nine cases out of ten it lies between {low} "
        "and {high}, and in {loss} of cases it is a loss.",
        mean=mean,
        low=low,
        high=high,
        loss=loss,
    )
    return report.figure(chart, caption, title=title)
