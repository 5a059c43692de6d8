"""Every limit that grades a transformer, as one parameter kind."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from gridlife.core.parameters.store import ParameterKind
from gridlife.engine.transformer_grades.faults import FaultType, RatioName
from gridlife.engine.transformer_grades.scales import Comparison
from gridlife.kit.schemas import Name, Schema

FaultGas = Literal["h2", "ch4", "c2h2", "c2h4", "c2h6", "co", "co2"]
GasOrTotal = Literal["h2", "ch4", "c2h2", "c2h4", "c2h6", "co", "co2", "tdcg"]
OilParameter = Literal[
    "acidity_mg_koh_per_g", "interfacial_tension_mn_per_m", "breakdown_kv", "water_at_60c_ppm"
]
Equipment = Literal["power_transformer", "current_transformer", "bushing"]
Limit = Annotated[float, Field(ge=0, le=10_000_000)]


class ValueBound(Schema):
    when: Comparison
    limit: Limit


class GradeStep(ValueBound):
    """A value that is `when` the limit has this grade or a worse one."""

    grade: Annotated[int, Field(ge=2, le=5)]


def _in_order(steps: list[GradeStep]) -> list[GradeStep]:
    rising = {step.when in ("above", "at_least") for step in steps}
    if len(rising) > 1:
        raise ValueError("the steps must all be upper limits, or all lower limits")
    sign = 1 if True in rising else -1
    if any(a.grade >= b.grade or sign * a.limit >= sign * b.limit for a, b in pairwise(steps)):
        raise ValueError("each step needs a worse grade and a worse limit than the one before")
    return steps


def _a_range(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError("give the lower end first")
    return pair


Steps = Annotated[list[GradeStep], Field(min_length=1, max_length=4), AfterValidator(_in_order)]
Range = Annotated[tuple[Limit, Limit], AfterValidator(_a_range)]


class _Table(Schema):
    source: Name
    """The standard or study, with its edition."""


class OilGradeTable(_Table):
    steps: Annotated[dict[OilParameter, Steps], Field(min_length=1)]


class OilAdviceTable(_Table):
    monitor_from_acidity: Limit
    regenerate_from_acidity: Limit
    regenerate_at_once_above_acidity: Limit
    assess_above_acidity: Limit
    regenerate_oxidation_index: Range
    """Below this range the oil should be changed."""
    top_up_at_inhibitor_percent: Limit
    best_regeneration_inhibitor_percent: Range
    """Below this range the inhibitor counts as used up."""
    colour_limit: Limit

    @model_validator(mode="after")
    def _rising(self) -> Self:
        if not (
            self.monitor_from_acidity
            <= self.regenerate_from_acidity
            <= self.regenerate_at_once_above_acidity
            <= self.assess_above_acidity
        ):
            raise ValueError("the acidities must rise from monitoring to assessment")
        return self


class GasLevelTable(_Table):
    steps_ppm: Annotated[dict[GasOrTotal, Steps], Field(min_length=1)]


class TypicalGasTable(_Table):
    ppm: Annotated[dict[FaultGas, Range], Field(min_length=7)]
    ppm_per_year: Annotated[dict[FaultGas, Range], Field(min_length=7)]
    tap_changer_c2h2_ppm: Range
    """Where the tank exchanges gas with the tap changer."""
    tap_changer_c2h2_ppm_per_year: Range


RatioPattern = Annotated[
    dict[RatioName, Annotated[list[ValueBound], Field(min_length=1, max_length=2)]],
    Field(min_length=1),
]


class FaultTypeTable(_Table):
    patterns: Annotated[dict[FaultType, RatioPattern], Field(min_length=1)]
    """A ratio that a pattern leaves out may have any value."""
    pd_ch4_h2_below: dict[Equipment, Limit]
    """Takes the place of the PD pattern's limit for other equipment."""


class CoreCriteriaTable(_Table):
    steps_ppm: Annotated[dict[GasOrTotal, Steps], Field(min_length=1)]
    steps_ml_per_day: dict[FaultGas, Steps]
    review_above_c2h2_ppm: Limit
    corroborating_ratios: RatioPattern


class TransformerThresholds(Schema):
    oil_grades: OilGradeTable
    oil_advice: OilAdviceTable
    gas_levels: GasLevelTable
    typical_gases: TypicalGasTable
    fault_types: FaultTypeTable
    core: CoreCriteriaTable
    oil_density_kg_m3: Annotated[float, Field(ge=500, le=2000)]
    """For a unit that has none of its own."""
    stale_after_years: Annotated[float, Field(gt=0, le=100)]
    """An older value still counts, with a warning."""
    short_interval_days: Annotated[int, Field(ge=0, le=3660)]
    """A rate over fewer days still counts, with a warning."""


def _steps(*steps: tuple[str, float], first: int = 2) -> list[dict[str, Any]]:
    return [{"grade": first + i, "when": w, "limit": limit} for i, (w, limit) in enumerate(steps)]


def _above(*limits: float, first: int = 2) -> list[dict[str, Any]]:
    return _steps(*(("above", limit) for limit in limits), first=first)


def _is(**bounds: float) -> list[dict[str, Any]]:
    return [{"when": when, "limit": limit} for when, limit in bounds.items()]


_THESIS = "Furnes (2016), Sviktmodell for krafttransformatorer, NTNU"
_IEC = "IEC 60599, in the edition quoted by Furnes (2016)"
_DEFAULT: dict[str, Any] = {
    "oil_grades": {
        "source": f"{_THESIS}, table 9",
        "steps": {
            "acidity_mg_koh_per_g": _steps(("above", 0.03), ("at_least", 0.07), ("at_least", 0.1)),
            "interfacial_tension_mn_per_m": _steps(*(("below", x) for x in (32, 25, 21, 18))),
            "breakdown_kv": _steps(*(("at_most", x) for x in (60, 50, 40))),
            "water_at_60c_ppm": _steps(*(("at_least", x) for x in (20, 30, 40))),
        },
    },
    "oil_advice": {
        "source": f"{_THESIS}, table 8 and its text",
        "monitor_from_acidity": 0.07,
        "regenerate_from_acidity": 0.1,
        "regenerate_at_once_above_acidity": 0.2,
        "assess_above_acidity": 0.4,
        "regenerate_oxidation_index": [30, 300],
        "top_up_at_inhibitor_percent": 0.09,
        "best_regeneration_inhibitor_percent": [0.05, 0.1],
        "colour_limit": 3.5,
    },
    "gas_levels": {
        "source": "IEEE C57.104-2008",
        "steps_ppm": {
            "h2": _above(100, 700, 1800),
            "ch4": _above(120, 400, 1000),
            "c2h2": _above(1, 9, 35),
            "c2h4": _above(50, 100, 200),
            "c2h6": _above(65, 100, 150),
            "co": _above(350, 570, 1400),
            "co2": _above(2500, 4000, 10_000),
            "tdcg": _above(720, 1920, 4630),
        },
    },
    "typical_gases": {
        "source": f"{_IEC}, tables 3 and 4",
        "ppm": {
            "h2": [50, 150],
            "ch4": [30, 130],
            "c2h2": [2, 20],
            "c2h4": [60, 280],
            "c2h6": [20, 90],
            "co": [400, 600],
            "co2": [3800, 14_000],
        },
        "ppm_per_year": {
            "h2": [35, 132],
            "ch4": [10, 120],
            "c2h2": [0, 4],
            "c2h4": [32, 146],
            "c2h6": [5, 90],
            "co": [260, 1060],
            "co2": [1700, 10_000],
        },
        "tap_changer_c2h2_ppm": [60, 280],
        "tap_changer_c2h2_ppm_per_year": [21, 37],
    },
    "fault_types": {
        "source": f"{_IEC}, tables 6 and 7",
        "patterns": {
            "PD": {"ch4/h2": _is(below=0.1), "c2h4/c2h6": _is(below=0.2)},
            "D1": {
                "c2h2/c2h4": _is(above=1),
                "ch4/h2": _is(at_least=0.1, at_most=0.5),
                "c2h4/c2h6": _is(above=1),
            },
            "D2": {
                "c2h2/c2h4": _is(at_least=0.6, at_most=2.5),
                "ch4/h2": _is(at_least=0.1, at_most=1),
                "c2h4/c2h6": _is(above=2),
            },
            "T1": {"ch4/h2": _is(above=1), "c2h4/c2h6": _is(below=1)},
            "T2": {
                "c2h2/c2h4": _is(below=0.1),
                "ch4/h2": _is(above=1),
                "c2h4/c2h6": _is(at_least=1, at_most=4),
            },
            "T3": {"c2h2/c2h4": _is(below=0.2), "ch4/h2": _is(above=1), "c2h4/c2h6": _is(above=4)},
        },
        "pd_ch4_h2_below": {"current_transformer": 0.2, "bushing": 0.07},
    },
    "core": {
        "source": f"{_THESIS}, table 14",
        "steps_ppm": {
            "c2h4": _above(50, 100, 200),
            "c2h2": _steps(("at_least", 1)),
            "co": _above(570, 1400, first=3),
            "tdcg": _above(720, 1920),
        },
        "steps_ml_per_day": {
            "c2h4": _above(2, first=4),
            "c2h2": _above(0.1, first=4),
            "co": _above(50, first=4),
        },
        "review_above_c2h2_ppm": 9,
        "corroborating_ratios": {
            "c2h2/c2h4": _is(below=0.1),
            "ch4/h2": _is(above=1),
            "c2h4/c2h6": _is(above=4),
        },
    },
    "oil_density_kg_m3": 890,
    "stale_after_years": 5,
    "short_interval_days": 30,
}
TransformerThresholds.model_config |= ConfigDict(json_schema_extra={"examples": [_DEFAULT]})

THRESHOLDS = ParameterKind(
    name="transformer-thresholds",
    summary="The limits that grade a transformer's oil and gases, each table with its source.",
    content=TransformerThresholds,
    shipped={"default": TransformerThresholds.model_validate(_DEFAULT)},
)
