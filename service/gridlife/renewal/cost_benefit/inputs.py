"""What a cost-benefit job keeps: all that its result depends on, with nothing left to look up."""

from datetime import date
from uuid import UUID

from gridlife.engine.upkeep.course import VALUED_YEARS
from gridlife.kit.schemas import Notice, ParameterVersion, Schema
from gridlife.lifetimes.components import AnalysedComponent
from gridlife.lifetimes.models.schemas import GradeBands, LifetimeModels
from gridlife.renewal.assumptions.schemas import FigureSource
from gridlife.renewal.cost_benefit.condition.schemas import FrozenCondition
from gridlife.renewal.cost_benefit.failure_types import CostBenefitFailureType, FailureSeries
from gridlife.renewal.cost_benefit.interruptions.frozen import FrozenInterruptions
from gridlife.renewal.cost_benefit.request import (
    BASELINE,
    Alternative,
    Economics,
    Method,
    Operation,
)
from gridlife.renewal.cost_benefit.timing_schemas import TimingRequest


class AnalysedLine(Schema):
    """Which line was analysed. An inline line has no id and no date."""

    id: UUID | None = None
    external_id: str | None = None
    name: str | None = None
    length_km: float | None
    as_of: date | None = None


class CostBenefitInputs(Schema):
    """The frozen inputs of a cost-benefit job."""

    method: Method
    line: AnalysedLine
    components: list[AnalysedComponent]
    economics: Economics
    operation: Operation
    alternatives: list[Alternative]
    """Without the baseline."""
    reference: str = BASELINE
    failure_types: list[CostBenefitFailureType] = []
    failure_series: list[FailureSeries] = []
    timing: TimingRequest | None = None
    failure_scales: list[float] = []
    lifetime_models: LifetimeModels
    """With `condition`, only its durations count."""
    grade_bands: GradeBands
    condition: FrozenCondition | None = None
    sources: list[FigureSource] = []
    parameters: list[ParameterVersion]
    """The stored sets that the models and bands came from."""
    iterations: int
    seed: int
    parameter_uncertainty: bool = False
    interruptions: FrozenInterruptions | None = None
    """Null where the cost of an outage is given per hour."""
    warnings: list[Notice]
    """About the data, found while gathering it. The result repeats them."""

    @property
    def valued_years(self) -> int:
        return valued_years(self.method, self.economics)


def valued_years(method: Method, economics: Economics) -> int:
    """For how long costs are followed. `condition` goes past the horizon, and credits nothing."""
    return max(economics.horizon_years, VALUED_YEARS if method == "condition" else 0)
