"""The body of `POST /v1/analyses/cost-benefit`."""

from contextlib import suppress
from copy import deepcopy
from itertools import product
from typing import Annotated, Any, Literal, Self
from uuid import UUID

from pydantic import Field, field_validator, model_validator

from gridlife.kit.schemas import (
    Age,
    Code,
    Day,
    Grade,
    Name,
    ParameterChoice,
    Schema,
    with_example,
)
from gridlife.lifetimes.models.schemas import GradeBands, LifetimeModels
from gridlife.renewal.cost_benefit.actions import (
    CostBenefitAction,
    ReplacementRule,
)
from gridlife.renewal.cost_benefit.amounts import Money
from gridlife.renewal.cost_benefit.example import EXAMPLE
from gridlife.renewal.cost_benefit.failure_types import (
    CostBenefitFailureType,
    SeriesList,
    check_types,
)
from gridlife.renewal.cost_benefit.operation import Economics as Economics
from gridlife.renewal.cost_benefit.operation import Harm as Harm
from gridlife.renewal.cost_benefit.operation import Minutes as Minutes
from gridlife.renewal.cost_benefit.operation import Operation as Operation
from gridlife.renewal.cost_benefit.operation import OperationChanges as OperationChanges
from gridlife.renewal.cost_benefit.operation import StatedEconomics, StatedOperation
from gridlife.renewal.cost_benefit.timing_schemas import FailureScales, TimingRequest

BASELINE = "baseline"
"""The name of doing nothing, which every result lists first."""

Method = Literal["standard", "spreadsheet", "condition"]
_OF_LIFETIMES = ("lifetime_models", "grade_bands")
_OF_CONDITION = ("condition_models", "unit_costs", "unplanned_cost_factor")


class ComponentRow(Schema):
    """One component, or several that are alike and fail independently."""

    id: Name | None = None
    """Your name for the row, by which an alternative can replace it."""
    pylon: Name | None = None
    """Where it sits, for the list of worst components."""
    kind: Code
    material: Code | None = None
    age_years: Age
    grade: Grade | None = None
    age_when_graded_years: Age | None = None
    """Today's age if absent."""
    count: Annotated[int, Field(ge=1, le=1_000_000)] = 1

    @model_validator(mode="after")
    def _graded_in_the_past(self) -> Self:
        if (self.age_when_graded_years or 0) > self.age_years:
            raise ValueError("age_when_graded_years cannot be above age_years")
        return self


class InlineLine(Schema):
    """A line that is not taken from the register."""

    name: Name | None = None
    length_km: Annotated[float, Field(ge=0.001, le=1_000_000)]
    components: Annotated[list[ComponentRow], Field(max_length=20_000)]


class Alternative(Schema):
    """Something that could be done in place of doing nothing: today, or by dated `actions`."""

    name: Name
    investment: Money = 0
    economic_life_years: Annotated[float, Field(ge=1, le=200)] | None = None
    """Needed with an investment: what outlasts the horizon is credited as residual value."""
    replace: list[ReplacementRule] = Field(default=[], max_length=200)
    """Where several entries match a component, the first decides."""
    operation: OperationChanges = OperationChanges()
    actions: list[CostBenefitAction] = Field(default=[], max_length=50)
    """Dated and recurring work, on top of the above. Within a year it is done in this order."""
    failure_series: SeriesList | None = None
    """In place of all of the request's `failure_series`."""

    @model_validator(mode="after")
    def _life_of_investment(self) -> Self:
        if self.investment != 0 and self.economic_life_years is None:
            raise ValueError("an investment needs economic_life_years")
        return self


class ParameterChoices(Schema):
    """The stored parameter sets to use. Each is the latest `default` if absent."""

    lifetime_models: ParameterChoice | None = None
    grade_bands: ParameterChoice | None = None
    assumptions: ParameterChoice | None = None
    condition_models: ParameterChoice | None = None
    unit_costs: ParameterChoice | None = None


class CostBenefitRequest(Schema):
    """A line, stored or inline, and the alternatives to weigh against leaving it."""

    model_config = with_example(**EXAMPLE)

    method: Method = "standard"
    """If absent, it is `standard` only where `economics.material_cost_per_failure` is given, and
    otherwise `condition`. `condition` judges the line by its grades while upkeep goes on.
    `standard` is the thesis's method, in which nobody inspects. `spreadsheet` repeats the old
    tool's faults, and is only for reconciling with it."""
    line: InlineLine | None = None
    line_id: UUID | None = None
    as_of: Day | None = None
    """With `line_id`: the day whose components, ages and grades count. Today if absent."""
    assumed_age_years: Age | None = None
    """With `line_id`: the age of components that have no installed year."""
    economics: StatedEconomics = StatedEconomics()
    operation: StatedOperation = StatedOperation()
    alternatives: list[Alternative] = Field(default=[], max_length=100)
    """If absent, with `condition` and `line_id`: those proposed for the line."""
    reference: Name = BASELINE
    """The alternative that savings, rates of return and the ALARP test are measured from."""
    failure_types: list[CostBenefitFailureType] = Field(default=[], max_length=20)
    failure_series: SeriesList = []
    """The baseline's, and that of every alternative without its own."""
    timing: TimingRequest | None = None
    """Asks for the saving by start year; `{}` will do."""
    failure_scales: FailureScales = []
    """Factors on the failures, for `break_even.at_failure_scales`."""
    iterations: Annotated[int, Field(ge=1, le=2_000_000)] = 10_000
    seed: Annotated[int, Field(ge=0, le=2**63 - 1)] | None = None
    """Drawn if absent; the result shows it."""
    parameter_uncertainty: bool = False
    """Whether each iteration draws the curves of the lifetime models that have an `uncertainty`.
    The means are then taken over those curves too. `condition` always draws what is uncertain."""
    parameters: ParameterChoices = ParameterChoices()
    lifetime_models: LifetimeModels | None = None
    """In place of a stored set."""
    grade_bands: GradeBands | None = None
    """In place of a stored set."""

    @model_validator(mode="before")
    @classmethod
    def _harms_field_by_field(cls, given: Any) -> Any:
        """An alternative that changes only a harm's probability or value keeps the other."""
        with suppress(AttributeError, KeyError, TypeError):  # Left for validation to name.
            given = given | {"alternatives": deepcopy(given["alternatives"])}
            for alternative, harm in product(given["alternatives"], ("safety", "environment")):
                if changed := alternative.get("operation", {}).get(harm):
                    alternative["operation"][harm] = (
                        given.get("operation", {}).get(harm, {}) | changed
                    )
        return given

    @field_validator("alternatives")
    @classmethod
    def _distinct_names(cls, alternatives: list[Alternative]) -> list[Alternative]:
        taken = {BASELINE}
        for alternative in alternatives:
            if alternative.name in taken:
                raise ValueError(
                    f"the name {alternative.name!r} is taken; each alternative needs its own, "
                    f"and {BASELINE!r} stands for doing nothing"
                )
            taken.add(alternative.name)
        return alternatives

    @field_validator("failure_types")
    @classmethod
    def _shares_fit(cls, types: list[CostBenefitFailureType]) -> list[CostBenefitFailureType]:
        check_types(types)
        return types

    @property
    def stands_alone(self) -> bool:
        """It has every figure that its method needs, and takes none from what is stored."""
        whole = self.economics.is_whole and self.operation.is_whole
        return whole and self.method != "condition" and self.parameters.assumptions is None

    @model_validator(mode="after")
    def _one_method(self) -> Self:
        if (
            "method" not in self.model_fields_set
            and self.economics.material_cost_per_failure is None
        ):
            self.method = "condition"
        parts = self, self.parameters, self.economics
        for name in _OF_LIFETIMES if self.method == "condition" else _OF_CONDITION:
            if any(getattr(part, name, None) is not None for part in parts):
                raise ValueError(
                    f"{name} does not go with the method {self.method}; leave it out, or give "
                    "another method"
                )
        return self

    @model_validator(mode="after")
    def _one_source_each(self) -> Self:
        if (self.line is None) == (self.line_id is None):
            raise ValueError("give either line or line_id")
        if self.parameter_uncertainty and self.method == "spreadsheet":
            raise ValueError("parameter_uncertainty needs the standard method")
        for name in ("as_of", "assumed_age_years"):
            if self.line is not None and getattr(self, name) is not None:
                raise ValueError(f"{name} goes with line_id; an inline line gives its own ages")
        for name in _OF_LIFETIMES:
            if getattr(self, name) is not None and getattr(self.parameters, name) is not None:
                raise ValueError(f"give either {name} or parameters.{name}")
        return self


class FilledRequest(CostBenefitRequest):
    """With every figure in its place."""

    economics: Economics  # type: ignore[assignment]
    operation: Operation  # type: ignore[assignment]
