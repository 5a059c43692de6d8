"""What a fit is asked, and what it is frozen as."""

from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import ConfigDict, Field, model_validator

from gridlife.engine.fitting import Family
from gridlife.kit.schemas import Name, Notice, ParameterChoice, Schema
from gridlife.lifetimes.fit.population import Population, PopulationAccount
from gridlife.lifetimes.fit.records import LARGEST_COVARIATE, MOST_COVARIATES, LifetimeRecords
from gridlife.lifetimes.models.schemas import LifetimeSpec

Age = Annotated[float, Field(ge=0, le=1000)]
FailureMeaning = Literal["outages", "wear_outs"]


class ExpertPrior(Schema):
    """How far off the expert curve may be, with 90 % certainty."""

    median_factor: Annotated[float, Field(ge=1.01, le=100)] = 2
    """The median life is right within this factor, either way."""
    spread_factor: Annotated[float, Field(ge=1.01, le=10)] = 1.5
    """So is the spread of lives within this one; for Weibull, the shape."""


class _Settings(Schema):
    name: Name | None = None
    """The report's heading."""
    family: Literal[Family, "best"] = "weibull"
    """`best` takes the lowest AIC."""
    compare_families: bool = True
    """Also fit the other families, and compare them by AIC. Not done with covariates."""
    confidence: Annotated[float, Field(ge=0.5, le=0.999)] = 0.9
    expert: LifetimeSpec | None = None
    """Shown beside the fit. If absent, a population's stored expert model."""
    prior: ExpertPrior | None = None
    """Combine the expert curve with the records; `{}` will do."""
    resistance_time_years: Age | None = None
    """Fixes Herz's c, the age before which nothing fails."""
    covariate_values: Annotated[
        dict[Name, Annotated[float, Field(ge=-LARGEST_COVARIATE, le=LARGEST_COVARIATE)]],
        Field(max_length=MOST_COVARIATES),
    ] = {}
    """For which values to give the curve; the records' mean for those left out."""
    ages_years: Annotated[list[Age], Field(max_length=1000)] = []
    """The ages at which to give `survival`."""


class LifetimeFitRequest(_Settings):
    """Give one of `records`, `import_job_id` and `population`."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "family": "weibull",
                    "records": {
                        "age_years": [31, 44, 47, 52, 58, 60, 60, 66],
                        "failed": [True, True, False, True, True, False, False, True],
                        "entry_age_years": [20, 30, 33, 40, 45, 46, 46, 55],
                    },
                }
            ]
        }
    )

    records: LifetimeRecords | None = None
    import_job_id: UUID | None = None
    """The job of an `imports/lifetime-records`."""
    population: Population | None = None
    """Make the records from the register and the fault log."""
    covariates: Annotated[list[Name], Field(max_length=MOST_COVARIATES)] | None = None
    """Of the records' covariates, the table's columns, or the attributes of the component, else
    its pylon, else its line. If absent: all that inline records have, otherwise none."""
    lifetime_models: ParameterChoice | None = None
    """The set in which a population's expert model is sought."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if [self.records, self.import_job_id, self.population].count(None) != 2:
            raise ValueError("give exactly one of records, import_job_id and population")
        if self.covariates and len(set(self.covariates)) < len(self.covariates):
            raise ValueError("name each of the covariates once")
        if self.lifetime_models and not self.population:
            raise ValueError("lifetime_models goes with population; otherwise give expert")
        if self.resistance_time_years is not None and self.family not in ("herz", "best"):
            raise ValueError("resistance_time_years is for the family herz")
        if self.prior and self.family == "best":
            raise ValueError("with a prior, name the family: AIC does not choose among such fits")
        return self


class LifetimeFitInputs(_Settings):
    records: LifetimeRecords
    source: Literal["inline", "table", "register"]
    account: PopulationAccount | None = None
    warnings: list[Notice] = []
    """About the source."""


SETTINGS = tuple(_Settings.model_fields)
