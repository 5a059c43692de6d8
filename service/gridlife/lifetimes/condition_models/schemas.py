"""The content of `parameters/condition-models`."""

from collections import Counter
from datetime import date
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from gridlife.engine.upkeep.faults import Weather
from gridlife.kit.schemas import Code, Day, Name, Probability, Schema
from gridlife.lifetimes.models.schemas import OutageDuration

Life = Annotated[float, Field(ge=3, le=1000)]
Uncertainty = Annotated[float, Field(ge=0, le=1)]
"""The standard deviation of a figure's natural logarithm: 0.1 is about 10 %."""


class MaterialLife(Schema):
    """How long a material lasts on an average line."""

    material: Code | None = None
    """Null for components whose material is unknown or has no entry."""
    life_years: Life
    """The mean time from new to grade 5."""
    uncertainty: Uncertainty
    """The standard deviation of the life's logarithm: 0.1 is about 10 %."""
    prior_share: Probability = 1
    """How much of the life is still the experts' estimate, and not the company's own data."""


class GroupLife(Schema):
    """What an attribute, such as being on the coast, does to a kind's lives."""

    attribute: Name
    value: Name
    factor: Annotated[float, Field(ge=0.05, le=20)]
    uncertainty: Uncertainty = 0


class KindConditionModel(Schema):
    """How the components of one kind age, and how often they cause an outage."""

    kind: Code | None = None
    """Null for the graded kinds that have no entry."""
    materials: Annotated[list[MaterialLife], Field(min_length=1, max_length=500)]
    groups: list[GroupLife] = Field(default=[], max_length=500)
    grade_shares: Annotated[
        list[Annotated[float, Field(ge=0.02, le=0.94)]], Field(min_length=4, max_length=4)
    ]
    """Of the life, spent in the grades 1 to 4. They sum to 1."""
    spread: Annotated[float, Field(ge=0.01, le=1)]
    """Of lives among lines, as the standard deviation of their logarithm."""
    earlier_pace: Annotated[float, Field(ge=0.2, le=5)] = 1
    """How fast components seem to have aged before their first record, where today's pace is 1."""
    outages_per_year_at_grade_3: Annotated[float, Field(ge=0, le=1)]
    """Of one component. Each grade worse triples it."""
    outage_shape: Annotated[float, Field(ge=0.1, le=1e9)]
    """Of that figure's gamma distribution: 2, and 1 more for each fault that it rests on."""

    @field_validator("grade_shares")
    @classmethod
    def _whole(cls, shares: list[float]) -> list[float]:
        if abs(sum(shares) - 1) > 0.001:
            raise ValueError("the shares must sum to 1")
        return shares

    @field_validator("materials")
    @classmethod
    def _one_each(cls, materials: list[MaterialLife]) -> list[MaterialLife]:
        _check_once([each.material for each in materials], "material")
        return materials

    def of_material(self, material: str | None) -> MaterialLife:
        by_name = {each.material: each for each in self.materials}
        return by_name.get(material) or by_name[None]


class WeatherModel(Schema):
    """Faults from trees, wind, snow and other chance."""

    bare_per_100_km_year: Annotated[float, Field(ge=1e-6, le=1000)]
    covered_per_100_km_year: Annotated[float, Field(ge=1e-6, le=1000)]
    covered_materials: list[Code] = Field(default=["blx", "bll"], max_length=100)
    """Of conductors."""
    exposure_shape: Annotated[float, Field(ge=0.1, le=1000)]
    """Of the gamma distribution of the lines' own exposure. The lower, the more they differ."""
    storm_variance: Annotated[float, Field(ge=0, le=10)]
    """Of the factor, with mean 1, that a year puts on every line's rate."""
    bare_uncertainty: Uncertainty
    covered_uncertainty: Uncertainty
    """Of the covered rate's ratio to the bare."""

    def build(self) -> Weather:
        return Weather(
            bare=self.bare_per_100_km_year / 100,
            covered_ratio=self.covered_per_100_km_year / self.bare_per_100_km_year,
            exposure_shape=self.exposure_shape,
            storm_variance=self.storm_variance,
            bare_uncertainty=self.bare_uncertainty,
            ratio_uncertainty=self.covered_uncertainty,
        )

    @classmethod
    def of(cls, weather: Weather) -> Self:
        return cls(
            bare_per_100_km_year=100 * weather.bare,
            covered_per_100_km_year=100 * weather.bare * weather.covered_ratio,
            exposure_shape=weather.exposure_shape,
            storm_variance=weather.storm_variance,
            bare_uncertainty=min(weather.bare_uncertainty, 1),
            covered_uncertainty=min(weather.ratio_uncertainty, 1),
        )


class ConditionCalibration(Schema):
    """What the models were learnt from."""

    as_of: Day
    log_from_date: Day | None
    """Null where there was no fault log."""
    lines: Annotated[int, Field(ge=0)]
    grades: Annotated[int, Field(ge=0)]
    retirements: Annotated[int, Field(ge=0)]
    wear_faults: Annotated[float, Field(ge=0)]
    other_faults: Annotated[float, Field(ge=0)]


class ConditionModels(Schema):
    """How a company's components age under its upkeep. `analyses/grid-calibration` makes them."""

    kinds: Annotated[list[KindConditionModel], Field(min_length=1, max_length=200)]
    reading_noise: Annotated[float, Field(ge=0.05, le=2)]
    """The standard deviation of an inspector's reading before it is rounded, in grades."""
    patrol_share: Probability
    """Of the components well into grade 5, the share that is found in a year without a survey."""
    other_retirements: Annotated[float, Field(ge=0, le=0.5)]
    """The yearly share that is taken down whatever its grade. Forecasts leave it out."""
    survey_interval_years: Annotated[float, Field(ge=1, le=200)] | None = None
    """The usual one in the records. Null where no line was surveyed twice."""
    weather: WeatherModel
    wear_outage: OutageDuration
    random_outage: OutageDuration
    calibration: ConditionCalibration | None = None
    """Null for models that rest on estimates alone."""

    @model_validator(mode="after")
    def _one_each(self) -> Self:
        _check_once([each.kind for each in self.kinds], "kind")
        return self

    def of_kind(self, kind: str) -> KindConditionModel:
        by_name = {each.kind: each for each in self.kinds}
        return by_name.get(kind) or by_name[None]

    @property
    def attributes(self) -> list[str]:
        """Those that form groups."""
        return sorted({group.attribute for kind in self.kinds for group in kind.groups})

    @property
    def log_from_date(self) -> date | None:
        return self.calibration.log_from_date if self.calibration else None


def _check_once(names: list[str | None], noun: str) -> None:
    if None not in names:
        raise ValueError(f"give an entry whose {noun} is null, for those that have none")
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"the {noun} {name or 'null'} has {count} entries; keep one")
