"""What the plan is worth: against no plan, against other budgets and against simple rules."""

from gridlife.kit import report
from gridlife.kit.locale import MISSING, Locale, Phrase
from gridlife.kit.report import Axis, Column, Curve, Html, Series
from gridlife.planning.portfolio.inputs import PortfolioInputs
from gridlife.planning.portfolio.notices import RULE_NAMES
from gridlife.planning.portfolio.report import words
from gridlife.planning.portfolio.result import PortfolioCurvePoint, PortfolioResult

_RISK_IN_ALL: Phrase = Phrase("Risk, all years")
_SHARE: Phrase = Phrase("Share of the budget")


def risk(t: Locale, inputs: PortfolioInputs, result: PortfolioResult) -> Html | None:
    if not result.risk:
        return None
    years = [row.year for row in result.risk]
    without = [row.without_plan for row in result.risk]
    planned = [row.with_plan for row in result.risk]
    before, after = (t.money(sum(values), result.currency) for values in (without, planned))
    period, currency = words.period(years), t.currency(result.currency)
    unknown = sum(subject.risk_per_year is None for subject in inputs.candidates)
    return report.section(
        t("Risk over time"),
        report.paragraph(
            t(
                "Failures in {period} are expected to cost {after} with the plan and {before} "
                "without it.",
                period=period,
                after=after,
                before=before,
            )
        ),
        report.figure(
            report.line_chart(
                t,
                [
                    Curve(t("With the plan"), years, planned),
                    Curve(t("If nothing is done"), years, without),
                ],
                x=Axis(t("Year"), "year"),
                y=Axis(t("Risk, {currency} a year", currency=currency)),
            ),
            t(
                "Risk is the expected cost of failures, not discounted. The work goes on lowering "
                "it after the plan's last year."
            ),
            t.plural(
                unknown,
                "The risk of one candidate is not known, and so not shown.",
                "The risk of {count} candidates is not known, and so not shown.",
                count=t.number(unknown),
            )
            if unknown
            else None,
        ),
    )


def budget_curve(t: Locale, result: PortfolioResult) -> Html | None:
    every = sorted(result.budget_curve, key=lambda point: point.budget_factor)
    points = [point for point in every if point.feasible]
    if not every:
        return None
    currency, with_risk = t.currency(result.currency), any(p.risk is not None for p in points)
    factors = [point.budget_factor for point in points]

    def chart(title: Phrase, values: list[float | None]) -> Html:
        return report.line_chart(
            t,
            [Curve(t(title), factors, [value or 0 for value in values])],
            x=Axis(t(_SHARE), "percent"),
            y=Axis(currency),
        )

    columns = [
        Column(t(_SHARE)),
        words.amounts(t, result, Phrase("Budget")),
        words.amounts(t, result, Phrase("Spending")),
        Column(t("Jobs")),
        words.amounts(t, result, words.BENEFIT),
        *([words.amounts(t, result, _RISK_IN_ALL)] if with_risk else []),
    ]
    rows = (
        [
            t.percent(p.budget_factor, None),
            *map(t.number, (p.budget, p.cost, p.count)),
            report.noted(t.number(p.benefit), _room(t, p)),
            t.number(p.risk),
        ]
        for p in every
    )
    widest = max((point.optimality_gap or 0 for point in points), default=0)
    return report.section(
        t("What another budget would give"),
        report.paragraph(*_steps(t, result, points)),
        report.figure(
            chart(_RISK_IN_ALL, [point.risk for point in points])
            if with_risk
            else chart(words.BENEFIT, [point.benefit for point in points])
        )
        if len(points) > 1
        else None,
        report.table(
            columns,
            (row[: len(columns)] for row in rows),
            highlight=[n for n, point in enumerate(every) if point.budget_factor == 1],
        ),
        report.note(
            t("Each row is a plan of its own, with every budget scaled and the hours unchanged."),
            t("Dashes mean that no plan was found that holds the mandatory work.")
            if len(points) < len(every)
            else None,
            t("Each is within {gap} of the best possible.", gap=words.gap(t, widest))
            if widest > 1e-9
            else None,
        ),
    )


def _room(t: Locale, point: PortfolioCurvePoint) -> str | None:
    """Marks a point at which the search stopped far from a proof."""
    if point.optimality_gap is None or point.optimality_gap <= words.WIDE_GAP:
        return None
    gap = words.gap(t, point.optimality_gap)
    return t("up to {gap} more", gap=gap)


def _steps(t: Locale, result: PortfolioResult, points: list[PortfolioCurvePoint]) -> list[str]:
    """What the nearest smaller and larger budgets change."""
    smaller = [point for point in points if point.budget_factor < 1][-1:]
    larger = [point for point in points if point.budget_factor > 1][:1]
    sentences = []
    for point in smaller + larger:
        step = t.percent(abs(point.budget_factor - 1), None)
        change = (point.benefit or 0) - result.benefit
        amount, more = t.money(abs(change), result.currency), point.budget_factor > 1
        if more and round(change) > 0:
            said = Phrase("With {step} more money, the net benefit rises by {amount}.")
        elif more:
            said = Phrase("With {step} more money, no better plan was found.")
        elif round(change) < 0:
            said = Phrase("With {step} less money, the net benefit falls by {amount}.")
        else:
            said = Phrase("With {step} less money, no net benefit is lost.")
        sentences.append(t(said, step=step, amount=amount))
    return sentences


def simple_rules(t: Locale, result: PortfolioResult) -> Html | None:
    if not result.comparisons:
        return None
    names = [t("This plan"), *(t(RULE_NAMES[c.rule]) for c in result.comparisons)]
    benefits = [result.benefit, *(rule.benefit for rule in result.comparisons)]
    known = [(n, b) for n, b in zip(names, benefits, strict=True) if b is not None]
    own_risk = sum(row.with_plan for row in result.risk)
    rows = [[len(result.selected), result.cost, result.benefit, None, own_risk]]
    rows += [[c.count, c.cost, c.benefit, c.gain, c.risk] for c in result.comparisons]
    columns = [
        Column(t("Jobs")),
        words.amounts(t, result, Phrase("Spending")),
        words.amounts(t, result, words.BENEFIT),
        words.amounts(t, result, Phrase("The plan's gain")),
        *([words.amounts(t, result, _RISK_IN_ALL)] if result.risk else []),
    ]
    axis = Axis(f"{t(words.BENEFIT)}, {t.currency(result.currency)}")
    return report.section(
        t("Gain over simple rules"),
        report.paragraph(
            *(
                _gain(t, t.quote(name), rule.gain, result.currency)
                for name, rule in zip(names[1:], result.comparisons, strict=True)
            )
        ),
        report.figure(
            report.stacked_bars(
                t, [n for n, _ in known], [Series(axis.title, [b for _, b in known])], axis
            )
        )
        if len(known) > 1
        else None,
        report.table(
            [t("Chosen by"), *columns],
            (
                [name, *(MISSING if v is None else t.number(v) for v in row[: len(columns)])]
                for name, row in zip(names, rows, strict=True)
            ),
            highlight={0},
        ),
        report.note(
            t(
                "The rules have the same limits and the same mandatory work as the plan. They "
                "only set the order, and pass over work that does not pay."
            )
        ),
    )


def _gain(t: Locale, rule: str, gain: float | None, currency: str) -> str:
    if gain is None:
        return t("{rule} finds no room for the mandatory work.", rule=rule)
    if not round(gain):
        return t("{rule} gives as much as the plan.", rule=rule)
    amount = t.money(abs(gain), currency)
    if gain > 0:
        return t("The plan gives {amount} more than {rule}.", amount=amount, rule=rule)
    return t("The plan gives {amount} less than {rule}.", amount=amount, rule=rule)
