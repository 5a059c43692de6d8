"""Whether condition and risk are good enough for an assessment to end without costing anything."""

from collections.abc import Iterator

from gridlife.kit.schemas import Notice
from gridlife.renewal.assessments.notices import notice
from gridlife.renewal.assessments.schemas import RiskStep, SurveyStep
from gridlife.renewal.assessments.surveyed import SurveyedLine
from gridlife.renewal.assessments.tables import Assessment
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.risk.matrices import ZONES

_ROUNDING = 1e-9


def obstacles(assessment: Assessment) -> list[Notice]:
    if assessment.survey is None:
        return [notice("survey_missing")]
    survey = SurveyStep.model_validate(assessment.survey)
    found = list(_of_condition(survey, SurveyedLine.model_validate(assessment.surveyed_line)))
    if assessment.risk is None:
        return [*found, notice("risk_missing")]
    risk = RiskStep.model_validate(assessment.risk)
    if all(each.code != "danger_flagged" for each in found):
        found += risk.objections.get(BASELINE, [])
    return [*found, *_of_risk(survey, risk)]


def _of_condition(survey: SurveyStep, line: SurveyedLine) -> Iterator[Notice]:
    limits, mean = survey.limits, survey.condition.mean_grade
    if count := sum(found.grade == 5 for found in line.grades):
        yield notice("grade_5", count=count)
    if any(limits.max_grade < found.grade < 5 for found in line.grades):
        count = sum(found.grade > limits.max_grade for found in line.grades)
        yield notice("grade_too_high", count=count, limit=limits.max_grade)
    if count := sum(found.climbing_ban or found.danger_to_public for found in line.grades):
        yield notice("danger_flagged", count=count)
    if mean is None:
        yield notice("mean_grade_unknown")
    elif mean > limits.max_mean_grade + _ROUNDING:
        yield notice("mean_grade_too_high", mean_grade=mean, limit=limits.max_mean_grade)


def _of_risk(survey: SurveyStep, risk: RiskStep) -> Iterator[Notice]:
    baseline, limit = risk.evaluation.of(BASELINE), survey.limits.max_zone
    yield from risk.evaluation.lacks
    for dimension, zone in baseline.zones.items():
        if zone is not None and ZONES.index(zone) > ZONES.index(limit):
            yield notice("risk_too_high", dimension=dimension, zone=zone, limit=limit)
    if not baseline.acceptable:
        yield from (reason for reason in baseline.reasons if reason not in risk.evaluation.lacks)
