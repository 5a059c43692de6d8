"""The body and result of `analyses/reliability-calibration`."""

from typing import Annotated, Any

from pydantic import ConfigDict, Field

from gridlife.kit.schemas import Code, ParameterVersion, Schema, Warnings
from gridlife.reliability.fault_rates.schemas import FaultRateSet
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.request import ModelRequest
from gridlife.reliability.studies.base import EXAMPLE_NETWORK, ReliabilityFigures


class ReliabilityObservedFeeder(Schema):
    id: Annotated[str, Field(min_length=1, max_length=2000)]
    """Its name in `analyses/network-reliability`."""
    faults: Annotated[int, Field(ge=0, le=10_000_000)]
    """Permanent faults in all the years observed."""
    saifi: Annotated[float, Field(ge=0, le=1000)] | None = None
    saidi_hours: Annotated[float, Field(ge=0, le=8760)] | None = None


class ReliabilityObserved(Schema):
    """Yearly means of the unplanned, sustained outages of exactly the feeders modelled."""

    saifi: Annotated[float, Field(ge=1e-6, le=1000)]
    saidi_hours: Annotated[float, Field(ge=1e-6, le=8760)]
    customer_interruptions: Annotated[float, Field(ge=1e-6, le=1e12)] | None = None
    """A second measure of frequency, for when the statistics count other customers."""
    customer_hours: Annotated[float, Field(ge=1e-6, le=1e12)] | None = None
    years: Annotated[float, Field(ge=0.01, le=200)] | None = None
    """How long the period was. Needed with `feeders`."""
    feeders: Annotated[list[ReliabilityObservedFeeder], Field(max_length=50_000)] = []


class CalibrationTerms(Schema):
    observed: ReliabilityObserved
    validation: ReliabilityObserved | None = None
    """Other years, which are compared with the calibrated model but not fitted to."""
    tolerance: Annotated[float, Field(ge=1e-6, le=0.2)] = 0.01
    max_rounds: Annotated[int, Field(ge=1, le=50)] = 10
    confidence: Annotated[float, Field(ge=0.5, le=0.999)] = 0.95
    """Of the range that each feeder's fault count is held against."""
    publish_as: Code = "calibrated"
    """The name in `parameter_set`. Nothing is stored."""


_EXAMPLE: dict[str, Any] = {
    "network": EXAMPLE_NETWORK,
    "observed": {
        "saifi": 2.1,
        "saidi_hours": 4.2,
        "years": 3,
        "feeders": [{"id": "North", "faults": 7}],
    },
}


class ReliabilityCalibrationRequest(CalibrationTerms, ModelRequest):
    """A network, the fault-rate set to start from, and what the statistics show."""

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})


class ReliabilityCalibrationInputs(CalibrationTerms):
    model: ReliabilityInputs


class ReliabilityCalibrationRound(Schema):
    """The factors so far, and what the model gave with them."""

    round: int
    rate_factor: float
    time_factor: float
    saifi: float | None
    saidi_hours: float | None


class ReliabilityFeederCheck(Schema):
    """A feeder's observed figures beside those of the calibrated model."""

    id: str
    observed_faults: int
    expected_faults: float
    """In the same number of years."""
    low_faults: int
    high_faults: int
    within_range: bool
    observed_saifi: float | None
    saifi: float | None
    observed_saidi_hours: float | None
    saidi_hours: float | None


class ReliabilityFit(Schema):
    """How the calibrated model meets the observations of one period."""

    frequency_error: float
    """The mean of modelled / observed, less 1, over SAIFI and customer interruptions."""
    duration_error: float
    """The same for SAIDI and customer-hours."""
    feeders: list[ReliabilityFeederCheck]


class ReliabilityCalibratedSet(Schema):
    """A body for `POST /v1/parameters/fault-rates`."""

    name: str
    description: str
    content: FaultRateSet


class ReliabilityCalibrationResult(Schema):
    converged: bool
    rate_factor: float
    """On all the set's rates."""
    time_factor: float
    """On its switching and repair times, and on the means and shares of long faults."""
    before: ReliabilityFigures
    after: ReliabilityFigures
    rounds: list[ReliabilityCalibrationRound]
    fit: ReliabilityFit
    validation: ReliabilityFit | None
    parameter_set: ReliabilityCalibratedSet | None
    """Null unless the calibration converged."""
    parameters: list[ParameterVersion]
    warnings: Warnings
