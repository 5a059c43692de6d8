"""The parameter kind for transformers' lives.

The default values are from Furnes (2016), an MSc thesis at NTNU. The life curve and its adjustments
are judgement, and were not fitted to failures.
"""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from gridlife.core.parameters.store import ParameterKind
from gridlife.kit.schemas import Code, Grade, Schema
from gridlife.lifetimes.models.families import MeanYears, P10Years, StatesLifetime, check_two_point
from gridlife.transformers.life.schemas import HotSpot

Paper = Literal["kraft", "thermally_upgraded"]
TemperatureRule = Literal["table", "paper_formula"]
Dp = Annotated[float, Field(ge=1, le=3000)]
Change = Annotated[float, Field(ge=-1000, le=1000)]
ChangeByState = Annotated[list[Change], Field(min_length=4, max_length=4)]
ActivationEnergy = Annotated[float, Field(ge=20, le=300)]


class AgeingConstants(Schema):
    """1/DP grows by a_per_hour × exp(−1000 ea_kj_per_mol / (8.3 (°C + 273))) an hour."""

    a_per_hour: Annotated[float, Field(ge=1e-6, le=1e30)]
    ea_kj_per_mol: ActivationEnergy


class PaperCondition(AgeingConstants):
    paper: Paper
    condition: Code
    verified: bool = True
    """False if the constants could not be checked against published lives."""


class CurveAdjustments(Schema):
    """Changes to the mean years: a list is by state, a number is spread over all four."""

    hot_spot_10_c_higher: ChangeByState = [-10, -10, -5, -2.5]
    upgraded_paper: ChangeByState = [5, 5, 3, 2]
    leakage_flux: Change = -3
    no_surge_arrester: Change = -5
    out_of_phase_closing: Change = -5
    closing_onto_earth: Change = -5
    count_every_event: bool = False
    """Otherwise each kind of event counts once, however often it has happened."""


class GasGradeLife(Schema):
    """The owner's own remaining life for a gas grade, counted from the sample."""

    model: Literal["local_breakdown", "core_currents"]
    grade: Grade
    mean_years: MeanYears
    p10_years: P10Years

    @model_validator(mode="after")
    def _possible(self) -> Self:
        check_two_point(self.mean_years, self.p10_years)
        return self


_CONDITIONS: list[tuple[Paper, str, float, float]] = [
    ("kraft", "dry", 4.1e10, 128),
    ("kraft", "water_0.5", 5e10, 128),
    ("kraft", "water_1.5", 1.5e11, 128),
    ("kraft", "water_3.5", 4.5e11, 128),
    ("kraft", "dry_with_oxygen", 4.6e5, 89),
    ("thermally_upgraded", "dry", 1.6e4, 86),
    ("thermally_upgraded", "water_1.5", 3.0e4, 86),
    ("thermally_upgraded", "water_3.5", 6.1e4, 86),
]


class TransformerLifeParameters(Schema):
    """Life curve, adjustments and paper constants. What is left out takes the published value."""

    life_curve: StatesLifetime = StatesLifetime(
        family="states", mean_years=[20, 20, 10, 5], p10_years=[15, 10, 5, 2]
    )
    """Of insulation ageing, for kraft paper and free breathing."""
    reference_hot_spot_c: HotSpot = 70
    """The temperature that the life curve is for."""
    temperature_rule: TemperatureRule = "table"
    """How a hotter winding shortens the curve: by `hot_spot_10_c_higher`, or as paper ages."""
    adjustments: CurveAdjustments = CurveAdjustments()
    kraft_ea_kj_per_mol: ActivationEnergy = 128
    """For the `paper_formula` rule."""
    upgraded_ea_kj_per_mol: ActivationEnergy = 86
    """For the `paper_formula` rule."""
    paper_conditions: Annotated[list[PaperCondition], Field(max_length=100)] = [
        PaperCondition(
            paper=paper,
            condition=condition,
            a_per_hour=a,
            ea_kj_per_mol=ea,
            verified=(paper, condition) != ("thermally_upgraded", "dry"),
        )
        for paper, condition, a, ea in _CONDITIONS
    ]
    dp_limits: Annotated[list[Dp], Field(min_length=5, max_length=5)] = [1000, 800, 500, 300, 200]
    """New paper, then the lower limit of each of the grades 1 to 4."""
    gas_grade_lives: Annotated[list[GasGradeLife], Field(max_length=10)] = []
    """None is published, so none is shipped. An expert's estimate of the unit goes first."""
    review_after_years: Annotated[float, Field(gt=0, le=100)] = 5
    """A sample or an estimate older than this is warned of."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if any(lower >= upper for upper, lower in pairwise(self.dp_limits)):
            raise ValueError("dp_limits must fall, from new paper to the end of life")
        conditions = [(each.paper, each.condition) for each in self.paper_conditions]
        if len(set(conditions)) < len(conditions):
            raise ValueError("paper_conditions has the same paper and condition twice")
        lives = sorted(self.gas_grade_lives, key=lambda life: (life.model, life.grade))
        for better, worse in pairwise(lives):
            if better.model != worse.model:
                continue
            if better.grade == worse.grade:
                raise ValueError(f"gas_grade_lives has grade {worse.grade} of {worse.model} twice")
            if worse.mean_years > better.mean_years:
                raise ValueError(
                    f"gas_grade_lives gives grade {worse.grade} of {worse.model} a longer mean "
                    f"life than grade {better.grade}"
                )
        return self


TRANSFORMER_LIFE = ParameterKind(
    name="transformer-life",
    summary="Transformers' life curve, its adjustments, and the constants of paper ageing",
    content=TransformerLifeParameters,
    shipped={"default": TransformerLifeParameters()},
)
