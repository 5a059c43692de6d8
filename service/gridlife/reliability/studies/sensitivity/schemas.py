"""The body and result of `analyses/reliability-sensitivity`."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, ConfigDict, Field

from gridlife.kit.schemas import ParameterVersion, Schema, Warnings
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.request import ModelRequest
from gridlife.reliability.studies.base import EXAMPLE_NETWORK, ReliabilityFigures

SensitivityIndex = Literal["saidi_hours", "saifi", "ens_mwh", "faults_per_year"]
ParameterGroup = Literal["rate", "time", "share", "factor"]


def _in_order(changes: list[float]) -> list[float]:
    if 0 in changes:
        raise ValueError("a change of 0 shows nothing")
    return sorted(set(changes))


class SensitivityTerms(Schema):
    changes: Annotated[
        list[Annotated[float, Field(ge=-1, le=10)]],
        Field(min_length=1, max_length=8),
        AfterValidator(_in_order),
    ] = [-0.5, -0.25, 0.25, 0.5]
    """As fractions: 0.25 is 25 % more."""
    sort_by: SensitivityIndex = "saidi_hours"


_EXAMPLE: dict[str, Any] = {"network": EXAMPLE_NETWORK}


class ReliabilitySensitivityRequest(SensitivityTerms, ModelRequest):
    """A network, and by how much to change each parameter."""

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})


class ReliabilitySensitivityInputs(SensitivityTerms):
    model: ReliabilityInputs


class ReliabilityEffect(Schema):
    """The relative change of each figure: 0.14 is 14 % more. Null where it starts from zero."""

    change: float
    """As asked for."""
    value: float
    """The parameter's value in this run."""
    limited: bool
    """The change was cut short, to keep the switching times in order or shares within 1."""
    saifi: float | None
    """Customer interruptions change by as much."""
    saidi_hours: float | None
    """Customer-hours change by as much."""
    ens_mwh: float | None
    faults_per_year: float | None
    interruption_cost: float | None


class ReliabilityParameterEffects(Schema):
    parameter: str
    """Its path in the fault-rate set; or `network.rates`, `network.repair_hours` or
    `register.wear` for a factor on all the figures that come from there."""
    group: ParameterGroup
    value: float
    effects: list[ReliabilityEffect]


class ReliabilitySensitivityResult(Schema):
    base: ReliabilityFigures
    sensitivities: list[ReliabilityParameterEffects]
    """The largest effect on `sort_by` first."""
    without_effect: list[str]
    """Parameters that are zero, or that move nothing in this network."""
    parameters: list[ParameterVersion]
    warnings: Warnings
