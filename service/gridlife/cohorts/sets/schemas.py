"""Cohort sets as the API writes them."""

from collections import Counter
from typing import Annotated, Any, Self
from uuid import UUID

from pydantic import (
    AfterValidator,
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError

from gridlife.assets.catalogue.schemas import Unit
from gridlife.assets.register.areas import AreaQuery
from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Code, Name, Record, Schema, Text, Year
from gridlife.lifetimes.models.schemas import LifetimeSpec

MOST_RULES = 200

Codes = Annotated[list[Code], Field(min_length=1, max_length=100)]
Names = Annotated[list[Name], Field(min_length=1, max_length=100)]
Price = Annotated[float, Field(ge=0, le=1e12)]
FailureRate = Annotated[float, Field(ge=0, le=1000)]
Failures = Annotated[int, Field(ge=0, le=10_000)]


class CohortScope(AreaQuery):
    """A part of the register. All that is given must hold; in a list, any one entry."""

    kinds: Codes | None = None
    materials: Codes | None = None
    line_ids: Annotated[list[UUID], Field(min_length=1, max_length=10_000)] | None = None
    municipalities: Names | None = None
    """The pylon's, else the line's. Case is ignored in all names."""
    districts: Names | None = None
    owners: Names | None = None
    """The component's attribute `owner`, else the line's owner."""


class BuildPeriod(Schema):
    """Both years are included, and either end may be open."""

    from_year: Year | None = None
    to_year: Year | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.from_year is None and self.to_year is None:
            raise ValueError("give from_year, to_year or both")
        if self.from_year and self.to_year and self.from_year > self.to_year:
            raise ValueError(f"from_year ({self.from_year}) is after to_year ({self.to_year})")
        return self


class CohortRule(CohortScope):
    """All that is given must hold, so an empty rule takes everything that is left."""

    periods: Annotated[list[BuildPeriod], Field(min_length=1, max_length=20)] | None = None
    min_failures: Failures | None = None
    """At least so many faults in the log name the component: 1 means that it has failed."""
    max_failures: Failures | None = None
    """0 means that it has never failed."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.max_failures is not None and (self.min_failures or 0) > self.max_failures:
            raise ValueError("min_failures is above max_failures")
        return self

    @property
    def by_failures(self) -> bool:
        return bool(self.min_failures) or self.max_failures is not None


def _in_cohort(name: str, error: ErrorDetails) -> InitErrorDetails:
    text = f"in cohort {name!r}: {error['msg'].removeprefix('Value error, ')}"
    kind = PydanticCustomError(error["type"], "{text}", {"text": text})
    return InitErrorDetails(type=kind, loc=error["loc"], input=error["input"])


class NamedCohort(Schema):
    """Whatever is wrong inside it, the message names the cohort."""

    name: Name

    @model_validator(mode="wrap")
    @classmethod
    def _named_in_errors(cls, given: Any, read: ModelWrapValidatorHandler[Self]) -> Self:
        try:
            return read(given)
        except ValidationError as invalid:
            name = given.get("name") if isinstance(given, dict) else None
            if not isinstance(name, str):
                raise
            errors = [_in_cohort(name[:200], error) for error in invalid.errors()]
            raise ValidationError.from_exception_data(cls.__name__, errors) from None


class Cohort(NamedCohort):
    """Components that age alike. All after `rules` are defaults for forecasts."""

    unit: Unit
    """What its quantities and prices are in. Metres and kilometres are converted."""
    rules: Annotated[list[CohortRule], Field(max_length=20)]
    """It takes what fits any of them. With none it has no stock, and only replaces others."""
    lifetime: LifetimeSpec | None = None
    replaced_by: Name | None = None
    """The cohort that its renewals join; itself if absent."""
    unit_cost: Price | None = None
    """Of building one `unit` of this cohort."""
    crew_hours_per_unit: Annotated[float, Field(ge=0, le=1e6)] | None = None
    """Crew hours for building one `unit` of this cohort."""
    repair_cost: Price | None = None
    """Of one failure."""
    failures_per_unit_year: FailureRate | None = None
    """Failures a year today: per km of a length (also one in m), or per piece."""
    new_failures_per_unit_year: FailureRate | None = None
    """The same in the first year of assets that are installed during a forecast."""
    failure_growth: Annotated[float, Field(ge=-0.2, le=0.2)] | None = None
    """Yearly: 0.015 is 1.5 %."""

    def only_sort(self, scope: CohortScope) -> tuple[str, str] | None:
        """The kind and material, if the rules admit just one within the set's scope."""
        kinds = {kind for rule in self.rules for kind in rule.kinds or scope.kinds or [""]}
        materials = {m for rule in self.rules for m in rule.materials or scope.materials or [""]}
        return (kinds.pop(), materials.pop()) if len(kinds) == len(materials) == 1 else None


def _coherent(cohorts: list[Cohort]) -> list[Cohort]:
    for name, uses in Counter(cohort.name for cohort in cohorts).items():
        if uses > 1:
            raise ValueError(f"{uses} cohorts are named {name!r}. Give each its own name")
    units = {cohort.name: cohort.unit for cohort in cohorts}
    for cohort in cohorts:
        successor = cohort.replaced_by or cohort.name
        if successor not in units:
            raise ValueError(
                f"cohort {cohort.name!r} is replaced by the unknown cohort {successor!r}. "
                f"Known: {', '.join(units)}"
            )
        if (units[successor] == "piece") != (cohort.unit == "piece"):
            raise ValueError(
                f"cohort {cohort.name!r} has the unit {cohort.unit}, but is replaced by "
                f"{successor!r}, which has {units[successor]}. Pieces and lengths cannot "
                "replace each other"
            )
    if sum(len(cohort.rules) for cohort in cohorts) > MOST_RULES:
        raise ValueError(f"a set has at most {MOST_RULES} rules in all")
    return cohorts


Cohorts = Annotated[list[Cohort], Field(min_length=1, max_length=100), AfterValidator(_coherent)]
Owners = Annotated[list[Name], Field(max_length=100)]
MinLength = Annotated[float, Field(ge=0, le=10_000)]


class CohortSetFields(Schema):
    name: Name
    external_id: Name | None = None
    description: Text | None = None
    scope: CohortScope = CohortScope()
    """The part of the register that it divides; all of it if absent."""
    cohorts: Cohorts
    """In order: a component joins the first that it fits."""
    private_owners: Owners = ["private", "privat"]
    """What these own is dropped."""
    min_length_m: MinLength = 1
    """Shorter segments are dropped."""


_EXAMPLE: dict[str, Any] = {
    "name": "Water mains",
    "scope": {"kinds": ["pipe"]},
    "cohorts": [
        {
            "name": "Grey cast iron",
            "unit": "km",
            "rules": [{"materials": ["grey_cast_iron"]}],
            "lifetime": {"family": "herz", "t100_years": 40, "t50_years": 100, "t10_years": 135},
            "replaced_by": "Others",
        },
        {"name": "Others", "unit": "km", "rules": [{}]},
    ],
}


class NewCohortSet(CohortSetFields):
    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})


class CohortSetChange(Schema):
    """A list or a scope that is sent replaces the whole of the old one."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"min_length_m": 2}]})

    name: Name | None = None
    external_id: Name | None = None
    description: Text | None = None
    scope: CohortScope | None = None
    cohorts: Cohorts | None = None
    private_owners: Owners | None = None
    min_length_m: MinLength | None = None


class CohortSet(CohortSetFields, Record):
    pass


class CohortSetQuery(PageQuery):
    external_id: Name | None = None
    name: Name | None = None
