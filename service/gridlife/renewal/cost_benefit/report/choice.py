"""The recommendation, and how sure it is."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Content, Html, KeyFigure
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.condition.schemas import AlternativeUpkeep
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
    if advice.name == result.reference == BASELINE and (upkeep := result.alternatives[0].upkeep):
        sentence = _upkeep_sentence(t, result, upkeep)
    elif advice.name == result.reference == BASELINE:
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
        return (
            t("Leave it to upkeep")
            if result.assumptions.condition
            else t("Leave the line as it is")
        )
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
    basis = result.assumptions.condition
    period = t.years(basis.valued_years if basis else result.assumptions.economics.horizon_years)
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


def _upkeep_sentence(t: Locale, result: CostBenefitResult, upkeep: AlternativeUpkeep) -> str:
    cost = t.money(upkeep.cost_per_year, result.currency, 2)
    if (measure := leading_measure(result)) is None:
        return t(
            "Leave it to upkeep, whose replacements are expected to cost {cost} a year", cost=cost
        )
    return t(
        "Leave it to upkeep, whose replacements are expected to cost {cost} a year: the best "
        "measure, {name}, is expected to cost {extra} more in all, and the chance that it pays is "
        "{pays}",
        cost=cost,
        name=t.quote(measure.name),
        extra=t.money(-measure.mean_saving, result.currency),
        pays=t.chance(
            0
            if measure.saving.p95 == measure.saving.p5 == 0
            else 1 - measure.saving.probability_negative
        ),
    )


def _worst_case(t: Locale, result: CostBenefitResult) -> str | None:
    models = result.assumptions.lifetime_models if result.method == "standard" else []
    if not any(each.outage_share == 1 and not each.outage_share_calibrated for each in models):
        return None
    return " " + t(
        "This is the thesis's worst case, in which every wear-out is an outage and nobody inspects."
    )


def summary(t: Locale, result: CostBenefitResult) -> Html:
    """The recommendation with its key figures."""
    name = result.recommendation.name
    sentence = recommendation_sentence(t, result)
    if name is None:
        return report.lead(sentence, _worst_case(t, result), tone="caution")
    return report.join(
        report.lead(
            sentence, _worst_case(t, result), tone="caution" if _proviso(t, result) else "plain"
        ),
        _upkeep_figures(t, result) if name == result.reference == BASELINE else None,
        None if name == result.reference else _key_figures(t, result, named(result, name)),
        None if name == result.reference == BASELINE else _runner_up(t, result),
    )


def _upkeep_figures(t: Locale, result: CostBenefitResult) -> Content:
    baseline, years = result.alternatives[0], result.assumptions.economics.horizon_years
    if (upkeep := baseline.upkeep) is None:
        return None
    within, counts = t("in {period}", period=t.years(years)), baseline.failures
    return report.key_figures(
        KeyFigure(t("Replacements"), t.number(upkeep.replacements), within),
        KeyFigure(
            t("What they cost"), t.money(upkeep.present_value, result.currency), t("Present value")
        ),
        KeyFigure(t("Wear outages"), t.number(counts.wear_outages, 1), within),
        KeyFigure(t("Other faults"), t.number(counts.random, 1), within),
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
            if words.is_doing_nothing(t, result.reference)
            else t(
                "That {reference} turns out cheaper", reference=words.quoted(t, result.reference)
            ),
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
