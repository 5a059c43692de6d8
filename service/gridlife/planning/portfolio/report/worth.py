"""What the plan is worth: against no plan, against other budgets and against simple rules."""

from gridlife.kit import report
from gridlife.kit.report import Axis, Column, Curve, Html, Locale, Phrase, Series
from gridlife.kit.report.locale import MISSING
from gridlife.planning.portfolio.inputs import PortfolioInputs
from gridlife.planning.portfolio.report import words
from gridlife.planning.portfolio.result import PortfolioCurvePoint, PortfolioResult

_RISK_IN_ALL: Phrase = ("Risk, all years", "Risiko, alle år")
_SHARE: Phrase = ("Share of the budget", "Andel av budsjettet")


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
        t("Risk over time", "Risiko over tid"),
        report.paragraph(
            t(
                f"Failures in {period} are expected to cost {after} with the plan and {before} "
                "without it.",
                f"Feil i {period} ventes å koste {after} med planen og {before} uten.",
            )
        ),
        report.figure(
            report.line_chart(
                t,
                [
                    Curve(t("With the plan", "Med planen"), years, planned),
                    Curve(t("If nothing is done", "Uten tiltak"), years, without),
                ],
                x=Axis(t("Year", "År"), "year"),
                y=Axis(t(f"Risk, {currency} a year", f"Risiko, {currency} i året")),
            ),
            t(
                "Risk is the expected cost of failures, not discounted. The work goes on lowering "
                "it after the plan's last year.",
                "Risiko er forventet kostnad ved feil, uten diskontering. Tiltakene senker den "
                "også etter planens siste år.",
            ),
            t(
                f"Candidates whose risk is not known, and so not shown: {t.number(unknown)}.",
                f"Kandidater med ukjent risiko, som derfor ikke er med: {t.number(unknown)}.",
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
            [Curve(t(*title), factors, [value or 0 for value in values])],
            x=Axis(t(*_SHARE), "percent"),
            y=Axis(currency),
        )

    columns = [
        Column(t(*_SHARE)),
        words.amounts(t, result, ("Budget", "Budsjett")),
        words.amounts(t, result, ("Spending", "Pengebruk")),
        Column(t("Jobs", "Tiltak")),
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
        t("What another budget would give", "Hva et annet budsjett ville gitt"),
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
            t(
                "Each row is a plan of its own, with every budget scaled and the hours unchanged.",
                "Hver rad er en egen plan, der alle budsjetter er skalert og timene er uendret.",
            ),
            t(
                "Dashes mean that no plan was found that holds the mandatory work.",
                "Streker betyr at det ikke ble funnet noen plan som rommer det pålagte arbeidet.",
            )
            if len(points) < len(every)
            else None,
            t(
                f"Each is within {words.gap(t, widest)} of the best possible.",
                f"Hver av dem er høyst {words.gap(t, widest)} fra den best mulige.",
            )
            if widest > 1e-9
            else None,
        ),
    )


def _room(t: Locale, point: PortfolioCurvePoint) -> str | None:
    """Marks a point at which the search stopped far from a proof."""
    if point.optimality_gap is None or point.optimality_gap <= words.WIDE_GAP:
        return None
    gap = words.gap(t, point.optimality_gap)
    return t(f"up to {gap} more", f"inntil {gap} mer")


def _steps(t: Locale, result: PortfolioResult, points: list[PortfolioCurvePoint]) -> list[str]:
    """What the nearest smaller and larger budgets change."""
    smaller = [point for point in points if point.budget_factor < 1][-1:]
    larger = [point for point in points if point.budget_factor > 1][:1]
    sentences = []
    for point in smaller + larger:
        step = t.percent(abs(point.budget_factor - 1), None)
        change = (point.benefit or 0) - result.benefit
        amount, more = t.money(abs(change), result.currency), point.budget_factor > 1
        budget = (
            t(f"With {step} more money", f"Med {step} mer penger")
            if more
            else t(f"With {step} less money", f"Med {step} mindre penger")
        )
        if more and round(change) > 0:
            effect = t(f"the net benefit rises by {amount}", f"øker netto nytte med {amount}")
        elif more:
            effect = t("no better plan was found", "ble det ikke funnet noen bedre plan")
        elif round(change) < 0:
            effect = t(f"the net benefit falls by {amount}", f"faller netto nytte med {amount}")
        else:
            effect = t("no net benefit is lost", "går ingen netto nytte tapt")
        sentences.append(f"{budget}{t(',', '')} {effect}.")
    return sentences


def simple_rules(t: Locale, result: PortfolioResult) -> Html | None:
    if not result.comparisons:
        return None
    names = [t("This plan", "Denne planen"), *(t(*words.RULES[c.rule]) for c in result.comparisons)]
    benefits = [result.benefit, *(rule.benefit for rule in result.comparisons)]
    known = [(n, b) for n, b in zip(names, benefits, strict=True) if b is not None]
    own_risk = sum(row.with_plan for row in result.risk)
    rows = [[len(result.selected), result.cost, result.benefit, None, own_risk]]
    rows += [[c.count, c.cost, c.benefit, c.gain, c.risk] for c in result.comparisons]
    columns = [
        Column(t("Jobs", "Tiltak")),
        words.amounts(t, result, ("Spending", "Pengebruk")),
        words.amounts(t, result, words.BENEFIT),
        words.amounts(t, result, ("The plan's gain", "Planens gevinst")),
        *([words.amounts(t, result, _RISK_IN_ALL)] if result.risk else []),
    ]
    axis = Axis(f"{t(*words.BENEFIT)}, {t.currency(result.currency)}")
    return report.section(
        t("Gain over simple rules", "Gevinst mot enkle regler"),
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
            [t("Chosen by", "Valgt etter"), *columns],
            (
                [name, *(MISSING if v is None else t.number(v) for v in row[: len(columns)])]
                for name, row in zip(names, rows, strict=True)
            ),
            highlight={0},
        ),
        report.note(
            t(
                "The rules have the same limits and the same mandatory work as the plan. They "
                "only set the order, and pass over work that does not pay.",
                "Reglene har de samme rammene og det samme pålagte arbeidet som planen. De "
                "bestemmer bare rekkefølgen, og hopper over tiltak som ikke lønner seg.",
            )
        ),
    )


def _gain(t: Locale, rule: str, gain: float | None, currency: str) -> str:
    if gain is None:
        return t(
            f"{rule} finds no room for the mandatory work.",
            f"{rule} finner ikke plass til det pålagte arbeidet.",
        )
    if not round(gain):
        return t(f"{rule} gives as much as the plan.", f"{rule} gir like mye som planen.")
    amount = t.money(abs(gain), currency)
    side = t("more", "mer") if gain > 0 else t("less", "mindre")
    return t(
        f"The plan gives {amount} {side} than {rule}.", f"Planen gir {amount} {side} enn {rule}."
    )
