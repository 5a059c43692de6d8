"""Which alternative to choose, and why not the others."""

from sqlalchemy.orm import Session

from gridlife.core.jobs.tables import JobData
from gridlife.kit.schemas import Notice
from gridlife.renewal.assessments.notices import notice
from gridlife.renewal.assessments.schemas import (
    AssessmentRecommendation,
    PassedOver,
    RiskStep,
    SurveyStep,
)
from gridlife.renewal.assessments.tables import Assessment
from gridlife.renewal.cost_benefit.advice import alarp
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.cost_benefit.result import AlternativeResult, CostBenefitResult
from gridlife.renewal.risk.schemas import RiskEvaluation


def cost_result(session: Session, assessment: Assessment) -> CostBenefitResult | None:
    text = session.get_one(JobData, assessment.job_id).result if assessment.job_id else None
    return CostBenefitResult.model_validate_json(text) if text else None


def recommendation_of(
    survey: SurveyStep, risk: RiskStep, result: CostBenefitResult | None
) -> AssessmentRecommendation:
    """`result` is None where the assessment ended early."""
    return _by_cost(risk, result) if result else _as_it_is(survey, risk)


def _as_it_is(survey: SurveyStep, risk: RiskStep) -> AssessmentRecommendation:
    condition, zone = survey.condition, risk.evaluation.of(BASELINE).worst_zone
    assert condition.mean_grade
    assert condition.worst_grade
    assert zone
    reason = notice(
        "acceptable_as_it_is",
        mean_grade=condition.mean_grade,
        worst_grade=condition.worst_grade,
        zone=zone,
    )
    passed_over = [
        PassedOver(
            name=risky.name,
            acceptable=risky.acceptable,
            reasons=[notice("not_needed"), *([] if risky.acceptable else risky.reasons)],
        )
        for risky in risk.evaluation.alternatives[1:]
    ]
    return AssessmentRecommendation(name=BASELINE, reasons=[reason], passed_over=passed_over)


def _objections(step: RiskStep, alternative: AlternativeResult) -> list[Notice]:
    risk, left = step.evaluation.of(alternative.name), alternative.grade_5_left
    return [
        *([] if risk.acceptable else risk.reasons),
        *([notice("leaves_grade_5", count=left)] if left else []),
        *step.objections.get(alternative.name, []),
    ]


def _safer_within_reason(
    evaluation: RiskEvaluation,
    it: AlternativeResult,
    dearer: list[AlternativeResult],
    factor: float | None,
) -> list[Notice]:
    """A yellow risk may not be kept where a reasonably practicable alternative lowers it."""
    zones = evaluation.of(it.name).zones
    if factor is None or "yellow" not in (zones["safety"], zones["environment"]):
        return []
    for other in dearer:
        test = alarp(it.mean_cost, other.mean_cost, factor)
        if test.reasonably_practicable and test.risk_reduction > 0:
            return [notice("safer_is_practicable", alternative=other.name)]
    return []


def _by_cost(risk: RiskStep, result: CostBenefitResult) -> AssessmentRecommendation:
    """By the exact mean cost, so that the seed cannot change it. A tie goes to the earlier."""
    evaluation, factor = risk.evaluation, result.assumptions.economics.disproportion_factor
    ranked = sorted(result.alternatives, key=lambda alternative: -alternative.mean_saving)
    against = {a.name: _objections(risk, a) for a in ranked}
    eligible = [a for a in ranked if not against[a.name]]
    for place, each in enumerate(eligible, 1):
        against[each.name] = _safer_within_reason(evaluation, each, eligible[place:], factor)
    best = next((a for a in eligible if not against[a.name]), None)

    def passed_over(other: AlternativeResult) -> PassedOver:
        if best is None or against[other.name]:
            return PassedOver(name=other.name, acceptable=False, reasons=against[other.name])
        extra = best.mean_saving - other.mean_saving
        why = notice(
            "costs_more", extra_cost=extra, currency=result.currency, recommended=best.name
        )
        return PassedOver(name=other.name, acceptable=True, reasons=[why])

    return AssessmentRecommendation(
        name=best.name if best else None,
        reasons=_merits(evaluation, best, ranked[0], result.currency)
        if best
        else [notice("none_acceptable")],
        passed_over=[passed_over(other) for other in ranked if other is not best],
        overruled=_overruled(best, ranked[0], against[ranked[0].name], result.currency),
        upkeep=best.upkeep if best else None,
    )


def _overruled(
    best: AlternativeResult | None,
    cheapest: AlternativeResult,
    against: list[Notice],
    currency: str,
) -> Notice | None:
    if best is None or best is cheapest:
        return None
    return notice(
        "cheapest_overruled",
        cheapest=cheapest.name,
        cause=against[0].code,
        recommended=best.name,
        extra_cost=cheapest.mean_saving - best.mean_saving,
        currency=currency,
    )


def _merits(
    evaluation: RiskEvaluation, best: AlternativeResult, cheapest: AlternativeResult, currency: str
) -> list[Notice]:
    cost, zone = best.mean_cost.total, evaluation.of(best.name).worst_zone
    assert zone
    if best is cheapest:
        on_cost = notice("cheapest", cost=cost, currency=currency)
    else:
        on_cost = notice(
            "cheapest_acceptable",
            cost=cost,
            currency=currency,
            extra_cost=cheapest.mean_saving - best.mean_saving,
            cheapest=cheapest.name,
        )
    merits = [on_cost, notice("risk_acceptable", zone=zone)]
    if best.name == BASELINE and best.upkeep:
        yearly, years = best.upkeep.cost_per_year, len(best.upkeep.cost_by_year)
        merits.append(
            notice("left_to_upkeep", cost_per_year=yearly, years=years, currency=currency)
        )
    return merits
