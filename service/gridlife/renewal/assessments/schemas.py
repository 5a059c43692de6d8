from datetime import date, datetime
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import Field, StringConstraints, field_validator, model_validator

from gridlife.assets.condition.schemas import LineCondition
from gridlife.core.jobs.schemas import Job
from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import (
    Age,
    Day,
    Name,
    Notice,
    ParameterChoice,
    ParameterVersion,
    Record,
    Schema,
    Warnings,
    with_example,
)
from gridlife.renewal.assessments.limits import AssessmentLimits
from gridlife.renewal.assessments.surveyed import Surveyor
from gridlife.renewal.cost_benefit.condition.schemas import AlternativeUpkeep
from gridlife.renewal.cost_benefit.interruptions.schemas import AnalysedNetwork
from gridlife.renewal.cost_benefit.operation import StatedEconomics, StatedOperation
from gridlife.renewal.cost_benefit.request import (
    BASELINE,
    Alternative,
    Method,
    ParameterChoices,
)
from gridlife.renewal.proposals.schemas import ProposalEffect, ProposalEstimate
from gridlife.renewal.risk.matrices import RiskMatrices
from gridlife.renewal.risk.schemas import RiskContent, RiskEvaluation
from gridlife.renewal.triggers.schemas import CandidateReason

AssessmentStatus = Literal["open", "decided", "cancelled"]
Step = Literal["survey", "risk", "cost", "decision"]
Words = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=10_000)]
_ID = "0198c5a2-7b1e-7c3d-9f4a-2b6d8e0f1a3c"


class NewAssessment(Schema):
    model_config = with_example(line_id=_ID, reason="A new footpath passes under the line.")

    line_id: UUID
    external_id: Name | None = None
    reason: Words | None = None
    """Why it is opened by hand. If absent, the line must be a candidate."""


class SurveyAcceptance(Schema):
    model_config = with_example(coverage_acknowledgement="Pylons 14 to 20 are all from 2019.")

    as_of: Day | None = None
    """The day whose register and grades the whole assessment rests on. Today if absent."""
    coverage_acknowledgement: Words | None = None
    """Why the survey will do though it covers too little of the line."""
    limits: ParameterChoice | None = None
    """The `assessment-limits` set; the latest `default` if absent."""


class RiskSubmission(Schema):
    model_config = with_example(risk_analysis_id=_ID)

    risk_analysis_id: UUID
    """An analysis of the same line."""
    alternatives: Annotated[list[Alternative], Field(max_length=100)] | None = None
    """As in a cost-benefit analysis, but without `failure_series`. If absent, those proposed for
    the line."""
    unit_costs: ParameterChoice | None = None
    """The `unit-costs` set that prices the proposals; the latest `default` if absent."""

    @field_validator("alternatives")
    @classmethod
    def _distinct_names(cls, given: list[Alternative] | None) -> list[Alternative] | None:
        names = [BASELINE, *(alternative.name for alternative in given or [])]
        if len(set(names)) < len(names):
            raise ValueError(f"give each its own name; {BASELINE!r} stands for doing nothing")
        return given

    @field_validator("alternatives")
    @classmethod
    def _own_components(cls, given: list[Alternative] | None) -> list[Alternative] | None:
        for plan in given or []:
            if plan.failure_series is not None:
                raise ValueError(
                    f"{plan.name!r} has a failure_series, but an assessment rests on the line's "
                    "own components. Leave it out, or weigh it in analyses/cost-benefit"
                )
        return given

    @model_validator(mode="after")
    def _prices_proposals_only(self) -> Self:
        if self.alternatives is not None and self.unit_costs is not None:
            raise ValueError("unit_costs prices the proposals, so leave it or alternatives out")
        return self


class CostSubmission(Schema):
    """A cost-benefit request, less the line, date and alternatives of the earlier steps."""

    model_config = with_example(economics={"discount_rate": 0.05})

    economics: StatedEconomics = StatedEconomics()
    operation: StatedOperation = StatedOperation()
    """Where `safety` or `environment` is absent, the risk analysis's event trees give it."""
    method: Method = "standard"
    """If absent, it is `standard` only where `economics.material_cost_per_failure` is given, and
    otherwise `condition`."""
    assumed_age_years: Age | None = None
    iterations: Annotated[int, Field(ge=1, le=2_000_000)] = 10_000
    seed: Annotated[int, Field(ge=0, le=2**63 - 1)] | None = None
    parameter_uncertainty: bool = False
    """Whether the simulation also draws the curves of fitted lifetime models."""
    parameters: ParameterChoices = ParameterChoices()


class AssessmentCancellation(Schema):
    model_config = with_example(reason="The line is to be replaced by a cable.")

    reason: Words


class AssessmentQuery(PageQuery):
    external_id: Name | None = None
    line_id: UUID | None = None
    status: AssessmentStatus | None = None


class AssessmentTrigger(Schema):
    """Why the assessment was opened."""

    kind: Literal["manual", "candidate"]
    reason: str | None
    """The planner's own words."""
    candidate_reasons: list[CandidateReason]
    """The trigger rules that the line met on that day."""


class TakenStep(Schema):
    taken_by: str
    taken_at: datetime


class SurveyStep(TakenStep):
    as_of: date
    covered_share: float
    """Of the pylons or of the components, whichever is less, that have a recent grade."""
    coverage_acknowledgement: str | None
    inspectors: list[Surveyor]
    condition: LineCondition
    limits: AssessmentLimits
    parameters: list[ParameterVersion]
    warnings: Warnings


class RiskStep(TakenStep):
    risk_analysis_id: UUID
    risk_analysis_version: int
    alternatives: list[Alternative]
    """Without the baseline."""
    proposed: bool
    """The alternatives are Gridlife's proposals."""
    currency: str | None
    """Of the proposals' prices."""
    evaluation: RiskEvaluation
    objections: dict[str, list[Notice]] = {}
    """What bars an alternative from being recommended, whatever its rating and cost; by name."""
    parameters: list[ParameterVersion]
    warnings: Warnings


class RiskBasis(Schema):
    """The bulkier part of what the risk step freezes."""

    risk_content: RiskContent
    matrices: RiskMatrices
    effects: list[ProposalEffect]
    """One for each alternative, in their order."""
    prices: dict[str, ProposalEstimate]
    """The breakdown of each proposed alternative's price, by its name."""


class CostStep(TakenStep):
    latest_parameters: list[ParameterVersion] = []
    """The sets that were chosen without a version. A newer one outdates the step."""
    network: AnalysedNetwork | None = None
    """Where the outage costs came from one. A change to it outdates the step."""
    line_figures: dict[str, float | None] = {}
    """The line's own, where the step left them to the line. A change to one outdates the step."""
    warnings: Warnings


class PassedOver(Schema):
    name: str
    acceptable: bool
    """It lost on cost alone."""
    reasons: list[Notice]


class AssessmentRecommendation(Schema):
    """The cheapest alternative that is acceptable, and leaves no grade 5 or flagged danger."""

    name: str | None
    """`baseline` is doing nothing, or with `condition` leaving it to upkeep. Null where no
    alternative is acceptable."""
    reasons: list[Notice]
    passed_over: list[PassedOver]
    """All the others, cheapest first."""
    overruled: Notice | None = None
    """Where the cheapest alternative is not recommended: why not, and what that costs."""
    upkeep: AlternativeUpkeep | None = None
    """With `condition`: what ordinary upkeep will replace and pay, if the advice is followed."""


class AssessmentSummary(Record):
    external_id: str | None
    line_id: UUID
    status: AssessmentStatus
    step: Step
    """The step that is to be taken next; where it stood, if the assessment is closed."""
    lacks: list[Notice]
    """What that step still needs. Empty once the assessment is closed."""
    trigger: AssessmentTrigger
    opened_by: str
    closed_at: datetime | None
    cancellation_reason: str | None


class Assessment(AssessmentSummary):
    survey: SurveyStep | None
    risk: RiskStep | None
    early_end: TakenStep | None
    early_end_obstacles: list[Notice]
    """Why it cannot end early; empty if it can, or is closed."""
    cost: CostStep | None
    job: Job | None
    """The cost step's cost-benefit job."""
    recommendation: AssessmentRecommendation | None
    """Null until the step is `decision`."""
    outdated_by: list[Notice]
    """What has changed since the steps were taken. Empty once the assessment is closed."""
