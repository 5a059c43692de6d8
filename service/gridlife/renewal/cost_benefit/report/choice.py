"""The recommendation, how sure it is, and the alternatives side by side."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Column, Content, Html, KeyFigure
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.cost_benefit.result import AlternativeResult, CostBenefitResult

_CLOSE_CALL = 2 / 3
"""Below this chance of being the best, the reader is told that the choice is close."""


def named(result: CostBenefitResult, name: str) -> AlternativeResult:
    return next(option for option in result.alternatives if option.name == name)


def measures(result: CostBenefitResult) -> list[AlternativeResult]:
    """Those that have a saving: all but the reference."""
    return [option for option in result.alternatives if option.name != result.reference]


def leading_measure(result: CostBenefitResult) -> AlternativeResult | None:
    """The recommended measure, or else the one that saves most; `None` without any measure."""
    name = result.recommendation.name
    if name is not None and name != result.reference:
        return named(result, name)
    return max(measures(result), key=lambda option: option.mean_saving, default=None)


def recommended_rows(result: CostBenefitResult) -> list[int]:
    return [n for n, o in enumerate(result.alternatives) if o.name == result.recommendation.name]


def recommendation_sentence(t: Locale, result: CostBenefitResult) -> str:
    """What to do and how sure that is, in one sentence."""
    advice = result.recommendation
    if advice.name is None:
        return t(
            "No alternative can be recommended, because each leaves at least one component of "
            "grade 5 (immediate danger) in place."
        )
    if advice.name == result.reference == BASELINE:
        sentence = _leave_sentence(t, result)
    elif advice.name == result.reference:
        sentence = _reference_sentence(t, result, named(result, advice.name))
    else:
        sentence = _choose_sentence(t, result, named(result, advice.name))
    proviso = _proviso(t, result)
    return f"{sentence} ({proviso})." if proviso else f"{sentence}."


def _proviso(t: Locale, result: CostBenefitResult) -> str | None:
    """What makes the figures so doubtful that they must not be quoted without it."""
    if not result.component_count and not result.alternatives[0].failures.series:
        return t("but the line has no components, so no wear is counted")
    if result.method == "spreadsheet":
        return t("by the spreadsheet method, which overstates savings")
    if any(warning.code == "few_iterations" for warning in result.warnings):
        return t("from too few simulations to trust that chance")
    return None


def _opening(t: Locale, result: CostBenefitResult, name: str) -> str:
    if name == BASELINE:
        return t("Leave the line as it is")
    if result.recommendation.reason == "cheapest_without_grade_5":
        return t(
            "Choose {name}, the cheapest alternative that leaves no component in immediate danger "
            "(grade 5)",
            name=t.quote(name),
        )
    return t("Choose {name}", name=t.quote(name))


def _reference_sentence(t: Locale, result: CostBenefitResult, chosen: AlternativeResult) -> str:
    opening, cheapest = _opening(t, result, chosen.name), _cheapest(t, result)
    period = t.years(result.assumptions.economics.horizon_years)
    cost = t.money(chosen.mean_cost.total, result.currency)
    best = t.chance(result.recommendation.probability_best or 0)
    return t(
        "{opening}: it is the reference, it is expected to cost {cost} in all over "
        "{period}, and on the assumptions made, the chance that it is {cheapest} "
        "is {best}",
        opening=opening,
        cost=cost,
        period=period,
        cheapest=cheapest,
        best=best,
    )


def _cheapest(t: Locale, result: CostBenefitResult) -> str:
    if any(option.grade_5_left for option in result.alternatives):
        return t("the cheapest of those that leave no grade 5")
    return t.within("it turns out", "the cheapest")


def _choose_sentence(t: Locale, result: CostBenefitResult, chosen: AlternativeResult) -> str:
    opening, against = _opening(t, result, chosen.name), words.reference(t, result.reference)
    period = t.years(result.assumptions.economics.horizon_years)
    amount = t.money(abs(chosen.mean_saving), result.currency)
    pays = t.chance(result.recommendation.probability_saving or 0)
    if chosen.mean_saving < 0:
        return t(
            "{opening}: it is expected to cost {amount} more over {period} than {against}, "
            "and the chance that it pays for itself is {pays}",
            opening=opening,
            amount=amount,
            period=period,
            against=against,
            pays=pays,
        )
    return t(
        "{opening}: it is expected to save {amount} over {period} compared with "
        "{against}, and on the assumptions made, the chance that it pays is {pays}",
        opening=opening,
        amount=amount,
        period=period,
        against=against,
        pays=pays,
    )


def _leave_sentence(t: Locale, result: CostBenefitResult) -> str:
    period = t.years(result.assumptions.economics.horizon_years)
    measure = leading_measure(result)
    if measure is None:
        cost = t.money(result.alternatives[0].mean_cost.total, result.currency)
        return t(
            "No measure was proposed, so there is nothing to choose between: left as it is, "
            "the line is expected to cost {cost} over {period}",
            cost=cost,
            period=period,
        )
    name, extra = t.quote(measure.name), t.money(-measure.mean_saving, result.currency)
    if round(measure.mean_saving) == 0:
        return t(
            "Leave the line as it is: not even the best measure, {name}, is expected to save "
            "anything over {period}",
            name=name,
            period=period,
        )
    best = t.chance(result.recommendation.probability_best or 0)
    return t(
        "Leave the line as it is: the best measure, {name}, is expected to cost {extra} "
        "more over {period}, and on the assumptions made, the chance that doing nothing "
        "is cheapest is {best}",
        name=name,
        extra=extra,
        period=period,
        best=best,
    )


def summary(t: Locale, result: CostBenefitResult) -> Html:
    """The recommendation with its key figures."""
    name = result.recommendation.name
    sentence = recommendation_sentence(t, result)
    if name is None:
        return report.lead(sentence, tone="caution")
    return report.join(
        report.lead(sentence, tone="caution" if _proviso(t, result) else "plain"),
        None if name == result.reference else _key_figures(t, result, named(result, name)),
        None if name == result.reference == BASELINE else _runner_up(t, result),
    )


def _key_figures(t: Locale, result: CostBenefitResult, chosen: AlternativeResult) -> Html:
    currency = result.currency
    low, high = t.brief(round(chosen.saving.p5)), t.money(chosen.saving.p95, currency)
    spread = t("From {low} to {high} in nine cases out of ten", low=low, high=high)
    if low == t.brief(round(chosen.saving.p95)):
        spread = t("The same in nine cases out of ten")
    rate = t.percent(result.assumptions.economics.discount_rate, None)
    if chosen.irr is None:
        meaning = t("Cannot be calculated for this measure")
    elif result.expected_kind == "point_estimate":
        meaning = t("Internal rate, from the spreadsheet's estimate; {rate} is required", rate=rate)
    else:
        meaning = t("Internal rate of return; {rate} is required", rate=rate)
    paid = t("Paid at the start")
    if any(year for action in chosen.actions for year in action.years):
        paid = t("Later investments at their present value")
    return report.key_figures(
        KeyFigure(
            t("Investment"),
            t.money(chosen.investment, currency, 4),
            paid,
        ),
        KeyFigure(
            t("Expected saving"),
            t.money(chosen.mean_saving, currency),
            spread,
        ),
        KeyFigure(
            t("Chance of a loss"),
            t.chance(chosen.saving.probability_negative),
            t("That doing nothing turns out cheaper")
            if result.reference == BASELINE
            else t("That {reference} turns out cheaper", reference=t.quote(result.reference)),
        ),
        KeyFigure(t("Yearly return"), t.percent(chosen.irr, 1), meaning),
    )


def _runner_up(t: Locale, result: CostBenefitResult) -> Content:
    advice = result.recommendation
    if advice.name is None or advice.runner_up is None or len(result.alternatives) < 3:
        return None
    chosen, second = words.quoted(t, advice.name), words.quoted(t, advice.runner_up)
    if round(advice.margin or 0) == 0:
        return report.paragraph(t("{second} is expected to cost the same.", second=second))
    margin, best = t.money(advice.margin or 0, result.currency), advice.probability_best or 0
    cheapest = _cheapest(t, result)
    close = t("The choice is close, so considerations other than cost may well decide it.")
    return report.paragraph(
        t(
            "The next best is {second}, which is expected to cost {margin} more. The chance "
            "that {chosen} turns out {cheapest} is {best}.",
            second=second,
            margin=margin,
            chosen=chosen,
            cheapest=cheapest,
            best=t.chance(best),
        ),
        close if best < _CLOSE_CALL else None,
    )


def comparison_section(t: Locale, result: CostBenefitResult) -> Html:
    unit, period = t.currency(result.currency), t.years(result.assumptions.economics.horizon_years)
    columns: list[str | Column] = [
        t("Alternative"),
        Column(t("Investment"), unit),
        Column(t("Total cost"), unit),
        Column(t("Saving"), unit),
        Column(t("Chance of a loss")),
        Column(t("Chance of being cheapest")),
        Column(t("Yearly return")),
    ]
    rows = [
        [
            report.noted(words.alternative_name(t, option.name), _status(t, result, option)),
            t.number(option.investment),
            t.number(option.mean_cost.total),
            t.number(option.mean_saving) if option.name != result.reference else "",
            t.chance(option.saving.probability_negative) if option.name != result.reference else "",
            t.chance(option.probability_cheapest) if len(result.alternatives) > 1 else "",
            t.percent(option.irr, 1) if option.name != result.reference else "",
        ]
        for option in result.alternatives
    ]
    against = words.reference(t, result.reference)
    later = t("Investments in later years are shown at their present value.")
    dated = any(year for o in result.alternatives for action in o.actions for year in action.years)
    no_return = t("A dash means that no interest rate makes the savings balance the investment.")
    if dated or result.reference != BASELINE:
        no_return = t(
            "A dash means that there is no extra outlay that later savings repay at some rate."
        )
    from_estimate = t("The return follows the spreadsheet's estimate, not these averages.")
    return report.section(
        t("The alternatives compared"),
        report.table(columns, rows, highlight=recommended_rows(result)),
        report.note(
            t(
                "Costs and savings are averages for {period}, in today's money (present value). "
                "The total includes the investment, less the value it still has when the period "
                "ends. The saving is the fall in total cost from {against}.",
                period=period,
                against=against,
            ),
            later if dated else None,
            from_estimate if result.expected_kind == "point_estimate" else None,
            no_return if any(option.irr is None for option in measures(result)) else None,
        ),
    )


def _status(t: Locale, result: CostBenefitResult, option: AlternativeResult) -> str | None:
    remarks = [t("Reference")] if option.name == result.reference != BASELINE else []
    if option.grade_5_left:
        remarks.append(t("Ruled out: grade 5 remains"))
    elif option.name == result.recommendation.name and len(result.alternatives) > 1:
        remarks.append(t("Recommended"))
    return " · ".join(remarks) or None
