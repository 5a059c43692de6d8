"""The plan in a sentence and a few figures."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Html, KeyFigure
from gridlife.planning.portfolio.inputs import PortfolioInputs
from gridlife.planning.portfolio.report import words
from gridlife.planning.portfolio.result import PortfolioResult

_PROVEN = 1e-9


def lead(t: Locale, inputs: PortfolioInputs, result: PortfolioResult) -> Html:
    if not result.selected:
        return report.lead(_why_empty(t, result), tone="caution")
    jobs, period = words.jobs(t, len(result.selected)), words.period(inputs.years)
    cost, worth = (t.money(abs(sum), result.currency) for sum in (result.cost, result.benefit))
    sentences = [
        t("The plan holds {jobs} costing {cost} in {period}.", jobs=jobs, cost=cost, period=period),
        t("With the work paid for, it is worth {worth} more than doing nothing.", worth=worth)
        if result.benefit >= 0
        else t(
            "It is worth {worth} less than doing nothing, since it holds work that must be "
            "done although it does not pay.",
            worth=worth,
        ),
        *_not_valued(t, result),
        _quality(t, result),
    ]
    doubtful = result.benefit < 0 or result.optimality_gap > words.WIDE_GAP
    return report.lead(" ".join(sentences), tone="caution" if doubtful else "plain")


def _not_valued(t: Locale, result: PortfolioResult) -> list[str]:
    """Settled work of unknown benefit is in the cost, but its loss or gain is not in the worth."""
    settled = (work for work in result.selected if work.source in ("decision", "plan"))
    if not (cost := sum(work.cost for work in settled if not work.benefit)):
        return []
    amount = t.money(cost, result.currency)
    return [
        t(
            "That leaves out settled work costing {amount}, whose worth is not known here.",
            amount=amount,
        )
    ]


def _why_empty(t: Locale, result: PortfolioResult) -> str:
    if result.optimality_gap > _PROVEN:
        return t(
            "The plan is empty: the search ended before it found work that both pays and fits."
        )
    if result.deferred:
        return t("The plan is empty: none of the work that pays fits the limits and rules.")
    return t("The plan is empty: no work pays, and none is mandatory.")


def _quality(t: Locale, result: PortfolioResult) -> str:
    if result.optimality_gap <= _PROVEN:
        return t("No other plan within the limits gives more.")
    gap = words.gap(t, result.optimality_gap)
    return t("No other plan within the limits can be more than {gap} better.", gap=gap)


def key_figures(t: Locale, result: PortfolioResult) -> Html:
    def money(amount: float) -> str:
        return t.money(amount, result.currency)

    figures = [
        KeyFigure(
            t(words.BENEFIT),
            money(result.benefit),
            t("Present value, against doing nothing."),
        ),
        KeyFigure(t("Spending"), money(result.cost), _of_budget(t, result)),
    ]
    if result.risk and (last := result.risk[-1]).without_plan:
        without = money(last.without_plan)
        figures.append(
            KeyFigure(
                t("Risk in {year}", year=last.year),
                money(last.with_plan),
                t("Expected cost of failures; {without} without the plan.", without=without),
            )
        )
    if result.deferred:
        jobs = words.jobs(t, len(result.deferred))
        figures.append(
            KeyFigure(
                t("Lost to the limits"),
                money(result.deferral_cost),
                t("Net benefit given up on {jobs} left out or changed.", jobs=jobs),
            )
        )
    return report.key_figures(*figures)


def _of_budget(t: Locale, result: PortfolioResult) -> str | None:
    years = [use for use in result.use if use.district is None]
    budget = sum(use.budget or 0 for use in years)
    sentences = []
    if budget and all(use.budget is not None for use in years):
        share = words.used(t, result.cost, budget)
        sentences.append(t("{share} of the budget.", share=share))
    if bound := sum(use.mandatory_cost for use in years):
        amount = t.money(bound, result.currency)
        sentences.append(t("{amount} is mandatory work.", amount=amount))
    return " ".join(sentences) or None
