"""What one set of oil or gas values shows. Calculations and stored units share these."""

from datetime import date
from typing import Literal
from uuid import UUID

from gridlife.engine.transformer_grades.faults import FaultType
from gridlife.engine.transformer_grades.scales import Comparison
from gridlife.kit.schemas import Notice, Schema

SamplingAction = Literal["none", "resample", "establish_trend", "failure_risk"]


class SampledValue(Schema):
    """A value and where it came from."""

    parameter: str
    unit: str
    value: float | None
    """Null when it is known only to lie between `at_least` and `at_most`."""
    at_least: float | None = None
    at_most: float | None = None
    """For a reading below detection, the detection limit. A null bound is an open end."""
    sample_id: UUID | None = None
    sampled_on: date | None = None
    carried_forward: bool = False
    """The latest sample did not report it, so it is from an earlier one."""


class GradedValue(SampledValue):
    grade: int
    """The grade that the value proves."""
    grade_at_worst: int
    """Worse than `grade` where a detection limit or a missing gas leaves it open."""
    comparison: Comparison
    limit: float
    """The value is `comparison` this limit. In grade 1 it is the limit not yet passed."""
    explanation: str


class IndicatorGrades(Schema):
    grade: int | None
    """The worst of the indicators' grades; null if there is none."""
    set_by: list[str]
    """The parameters that have that grade."""
    explanation: str
    indicators: list[GradedValue]
    missing: list[str]
    source: str
    """Where the limits come from."""


class OilAdvice(Notice):
    """What one indicator says. Indicators may disagree, so each gives its own advice."""

    parameter: str


class OilQuality(IndicatorGrades):
    other_values: list[SampledValue]
    """Those that give no grade: inhibitor, colour, dissipation factor and oxidation index."""
    advice: list[OilAdvice]


class GasLevels(IndicatorGrades):
    action: SamplingAction | None


class CoreGrades(IndicatorGrades):
    ratios_corroborate: bool
    """The ratios are those of a hot core. They never change the grade."""
    needs_review: bool
    """There is more acetylene than the criteria cover."""


class TypicalComparison(SampledValue):
    """A level or a yearly rate beside the range of 90 % values that surveys have found."""

    typical_from: float
    typical_to: float
    position: Literal["below", "within", "above", "undetermined"]


class GassingRate(Schema):
    gas: str
    from_sample_id: UUID | None
    from_sampled_on: date
    to_sample_id: UUID | None
    to_sampled_on: date
    days: int
    ppm_per_year: TypicalComparison
    ml_per_day: SampledValue | None
    """Null without the oil's mass."""


class GasRatio(SampledValue):
    status: Literal["exact", "bounded", "undetermined"]
    reason: Literal["below_detection", "zero_denominator", "not_reported"] | None


class KeyGas(Schema):
    gas: str
    indicates: Literal["overheated_paper", "overheated_oil", "partial_discharge", "arcing"]
    explanation: str


class GasFindings(Schema):
    grade: int | None
    """The gas-level grade."""
    fault_types: list[FaultType | Literal["undetermined"]]
    """Every type whose ratios match. Empty when no level or rate is abnormal."""
    possible_fault_types: list[FaultType]
    """Those that a detection limit neither shows nor rules out."""
    fault_explanation: str
    abnormal: list[str]
    """The gases whose level or rate is abnormal."""
    tdcg_ppm: SampledValue
    """Total dissolved combustible gas, always recomputed."""
    levels: GasLevels
    typical_levels: list[TypicalComparison]
    rates: list[GassingRate]
    ratios: list[GasRatio]
    key_gases: list[KeyGas]
    core: CoreGrades
    sources: dict[str, str]
    """Where the typical values, the fault types and the key gases come from."""
