"""The strategies side by side, and the smallest level budget."""

import math
from collections.abc import Iterator

from gridlife.cohorts.forecast.inputs import ForecastInputs
from gridlife.cohorts.forecast.report import words
from gridlife.cohorts.forecast.result import ForecastResult, SmallestBudget, StrategyOutcome
from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Axis, Column, Curve, Html
from gridlife.kit.report.lines import several_lines

Named = list[tuple[str, StrategyOutcome]]


def _named(t: Locale, inputs: ForecastInputs, result: ForecastResult) -> Named:
    named = [
        (words.strategy_name(t, outcome, asked.unit or result.unit, result.currency), outcome)
        for asked, outcome in zip(inputs.strategies, result.strategies, strict=True)
    ]
    if (budget := result.smallest_budget) and budget.status == "found":
        named.append((t("Smallest level budget"), budget.outcome))
    return named


def _table(t: Locale, result: ForecastResult, named: Named) -> Html:
    last = result.years[-1].year
    priced = any(outcome.present_value is not None for _, outcome in named)
    rated = any(
        s.years[-1].failures_per_unit_year is not None for _, each in named for s in each.totals
    )
    columns: list[str | Column] = [t("Strategy")]
    if priced:
        columns.append(Column(t("Present value"), t.currency(result.currency)))
    columns += [
        Column(t("Backlog"), t("end of {year}", year=last)),
        Column(t("Life left"), t("years, end of {year}", year=last)),
    ]
    if rated:
        columns.append(Column(t("Failure rate"), str(last)))

    def lines(cells: list[str]) -> Html:
        return Html("<br>").join(cells)

    def row(name: str, outcome: StrategyOutcome) -> Iterator[str]:
        totals = outcome.totals
        yield name
        if priced:
            yield t.brief(outcome.present_value, 4)
        yield lines([words.quantity(t, round(s.end_backlog, 6), s.unit) for s in totals])
        yield lines([t.number(s.end_mean_residual_life_years) for s in totals])
        if rated:
            per = [t("/piece") if s.unit == "piece" else "/km" for s in totals]
            rates = [s.years[-1].failures_per_unit_year for s in totals]
            yield lines(
                [t.brief(r) + ("" if r is None else p) for r, p in zip(rates, per, strict=True)]
            )

    return report.table(columns, (list(row(*each)) for each in named))


def _charts(
    t: Locale, inputs: ForecastInputs, result: ForecastResult, named: Named, unit: str
) -> Iterator[Html]:
    series = [(name, words.total_of(outcome, unit).years) for name, outcome in named]
    target = inputs.target if inputs.target and inputs.target.unit == unit else None

    def chart(field: str, title: str, axis: str, caption: str) -> Iterator[Html]:
        curves = [(words.curves([each], field) or [Curve(each[0], [], [])])[0] for each in series]
        if not any(any(curve.y) for curve in curves):
            return
        limit = getattr(target, field, None)
        level = None if limit is None else (t("Target"), limit)
        drawn = several_lines(t, curves, x=words.year_axis(t), y=Axis(axis), level=level)
        yield report.figure(drawn, caption, title=words.titled(t, title, unit, result.totals))

    yield from chart(
        "backlog",
        t("Backlog"),
        words.unit(t, unit),
        t("What has fallen due but is still in service at the end of each year."),
    )
    yield from chart(
        "failures_per_unit_year",
        t("Failure rate"),
        t("Failures {per_unit}", per_unit=words.rate_unit(t, unit)),
        t("No credit is given for renewing the worst assets of a cohort first."),
    )


def section(t: Locale, inputs: ForecastInputs, result: ForecastResult) -> Html | None:
    named = _named(t, inputs, result)
    if not named:
        return None
    return report.section(
        t("Strategies"),
        _table(t, result, named),
        report.note(
            t(
                "The present value leaves out the backlog that remains, so putting renewal off "
                "looks cheaper than it is. Read the two together."
            )
        )
        if any(outcome.present_value is not None for _, outcome in named)
        else None,
        (_charts(t, inputs, result, named, total.unit) for total in result.totals),
    )


def _rounded_up(value: float) -> float:
    """To three digits. Rounded down, the budget would miss the target."""
    if value <= 0:
        return 0
    step = 10.0 ** (math.floor(math.log10(value)) - 2)
    return math.ceil(value / step - 1e-9) * step


def _limits(t: Locale, rate: float | None, backlog: float | None, unit: str) -> str:
    parts = []
    if rate is not None:
        shown = f"{t.brief(rate, 4)} {words.rate_unit(t, unit)}"
        parts.append(t("a failure rate of {rate}", rate=shown))
    if backlog is not None:
        shown = t.measure(backlog, words.unit(t, unit), 4)
        parts.append(t("a backlog of {quantity}", quantity=shown))
    return t.listing(parts)


def level_budget(t: Locale, inputs: ForecastInputs, budget: SmallestBudget | None) -> Html | None:
    target = inputs.target
    if budget is None or target is None:
        return None
    goal = _limits(t, target.failures_per_unit_year, target.backlog, budget.unit)
    when = f"{budget.from_year}\N{EN DASH}{budget.outcome.years[-1].year}"
    if budget.status == "unreachable":
        best = _limits(t, budget.highest_failures_per_unit_year, None, budget.unit)
        return report.lead(
            t("No budget stays within {goal} in {when}.", goal=goal, when=when),
            best
            and " "
            + t("Even renewing all that falls due gives {best} in the worst year.", best=best),
            tone="caution",
        )
    if budget.budget_per_year is not None:
        amount = t.money(_rounded_up(math.ceil(budget.budget_per_year)), inputs.currency)
    else:
        amount = words.quantity(t, _rounded_up(budget.quantity_per_year or 0), budget.unit)
    amount = words.a_year(t, amount)
    return report.lead(
        t(
            "The smallest level budget for renewals that stays within {goal} in {when} is "
            "{amount}.",
            goal=goal,
            when=when,
            amount=amount,
        )
    )
