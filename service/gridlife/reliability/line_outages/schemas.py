from typing import Annotated, Self

from pydantic import Field, model_validator

from gridlife.kit.schemas import Code, ParameterChoice, Schema
from gridlife.reliability.fault_rates.schemas import FaultSwitchingMinutes


class LineOutageTerms(Schema):
    """What a request adds to a stored network, for it to tell who loses supply."""

    switching_minutes: FaultSwitchingMinutes | None = None
    fault_rates: ParameterChoice | None = None
    """In place of `switching_minutes`: the set to take them from. `default` if both are absent."""
    default_group: Code | None = None
    """The customer group of load points that name none."""
    reference_load_factor: Annotated[float, Field(gt=0, le=100)] | None = None
    """Reference load over average load, for load points that have no `reference_mw`."""

    @model_validator(mode="after")
    def _one_source_of_times(self) -> Self:
        if self.switching_minutes and self.fault_rates:
            raise ValueError("give switching_minutes or fault_rates, not both")
        return self
