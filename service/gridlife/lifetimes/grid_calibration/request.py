"""The body of `POST /v1/analyses/grid-calibration`, and what its job keeps of it."""

from datetime import date
from typing import Any

from pydantic import Field

from gridlife.assets.register.choice import LineChoice
from gridlife.kit.schemas import (
    Code,
    Day,
    Name,
    ParameterChoice,
    ParameterVersion,
    Schema,
    with_example,
)
from gridlife.lifetimes.condition_models.schemas import ConditionModels


class GridCalibrationParameters(Schema):
    lifetime_models: ParameterChoice | None = None
    """Their mean lives and outage durations are the prior. The latest `default` if absent."""


class GridCalibrationRequest(LineChoice):
    """Which stored lines to learn from: those in service that fit every filter given."""

    model_config = with_example(publish_as="trial")

    as_of: Day | None = None
    """Nothing after this day counts. Today if absent."""
    log_from_date: Day | None = None
    """The day from which the fault log is complete. If absent, the start of its first year."""
    group_by: list[Name] = Field(default=[], max_length=3)
    """Keys in the `attributes` of components, pylons or lines, such as `coast` or `maker`. Each of
    their values gets a factor on the lives."""
    parameters: GridCalibrationParameters = GridCalibrationParameters()
    publish_as: Code | None = None
    """Stores the models as the next version of this set of `parameters/condition-models`. Analyses
    use `default`. For planners and admins."""

    @property
    def filters(self) -> dict[str, Any]:
        """Those that were given."""
        return self.model_dump(include=set(LineChoice.model_fields), exclude_none=True)


class GridCalibrationInputs(Schema):
    request: GridCalibrationRequest
    as_of: date
    prior: ConditionModels
    lifetime_models: ParameterVersion
