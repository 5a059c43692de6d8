from typing import Annotated, Self
from uuid import UUID

from pydantic import ConfigDict, Field, model_validator

from gridlife.cohorts.retirement.result import RetirementYear
from gridlife.cohorts.sets.schemas import CohortScope
from gridlife.kit.schemas import Name, Notice, Schema, Year

MAX_ASSETS = 1_000_000

Quantity = Annotated[float, Field(ge=1e-9, le=1e9)]


class AssetLives(Schema):
    """Assets in service and retired, as columns of equal length."""

    installed_year: Annotated[list[Year], Field(max_length=MAX_ASSETS)]
    retired_year: Annotated[list[Year | None], Field(max_length=MAX_ASSETS)]
    """Null while in service."""
    quantity: Annotated[list[Quantity], Field(max_length=MAX_ASSETS)] | None = None


def check_lives(name: str, assets: AssetLives) -> None:
    count = len(assets.installed_year)
    for column in ("retired_year", "quantity"):
        if (values := getattr(assets, column)) is not None and len(values) != count:
            raise ValueError(f"{name!r}: {column} has {len(values)} values for {count} assets")
    for index, (laid, gone) in enumerate(
        zip(assets.installed_year, assets.retired_year, strict=True)
    ):
        if gone is not None and gone < laid:
            raise ValueError(
                f"{name!r}: asset {index} is retired in {gone}, before it was installed in {laid}"
            )


class _Population(Schema):
    name: Name
    assets: AssetLives | None = None
    unit: Name | None = None
    """Of the quantities under `assets`. With `piece`, a quantity of 200 is 200 assets."""
    years: Annotated[list[RetirementYear], Field(min_length=1, max_length=400)] | None = None
    """Yearly figures in place of assets, as another utility published or exported them."""
    first_year: Year | None = None
    """When retirements began to be recorded in earnest. If absent, the first year with
    `min_first_year_count` of them."""
    min_first_year_count: Annotated[int, Field(ge=1, le=10**6)] = 1
    last_year: Year | None = None
    """If absent, the last whole year with a retirement."""
    exclude_first_year: bool = False
    """Leaves out the window's first year with retirements, which may hold older ones."""


class RetirementPopulation(_Population):
    """An area or a utility. Give one of `cohort_set_id`, `assets` and `years`."""

    cohort_set_id: UUID | None = None
    within: CohortScope | None = None
    """Narrows the set, to one area for example."""
    cohorts: Annotated[list[Name], Field(min_length=1, max_length=200)] | None = None
    """Which of the set's cohorts; all if absent."""
    by_cohort: bool = False
    """Shows each of these cohorts as a population of its own."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        name = repr(self.name)
        if sum(each is not None for each in (self.cohort_set_id, self.assets, self.years)) != 1:
            raise ValueError(f"{name}: give one of cohort_set_id, assets and years")
        if self.cohort_set_id is None and (self.within or self.cohorts or self.by_cohort):
            raise ValueError(f"{name}: within, cohorts and by_cohort need cohort_set_id")
        if self.unit and not self.assets:
            raise ValueError(f"{name}: unit goes with assets")
        if self.first_year and self.last_year and self.first_year > self.last_year:
            raise ValueError(f"{name}: first_year is after last_year")
        if self.assets:
            check_lives(self.name, self.assets)
        rows = self.years or []
        if len({row.year for row in rows}) < len(rows):
            raise ValueError(f"{name}: a year is given twice")
        for row in rows:
            if (row.mean_age_years is None) != (row.retired_count == 0):
                raise ValueError(
                    f"{name}, {row.year}: give mean_age_years if, and only if, any were retired"
                )
        return self


class RetirementRequest(Schema):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "populations": [
                        {
                            "name": "North",
                            "unit": "m",
                            "assets": {
                                "installed_year": [1930, 1955, 1968, 1972, 1990, 2005],
                                "retired_year": [2020, None, 2020, 2020, None, None],
                                "quantity": [80, 45, 120, 60, 200, 150],
                            },
                        }
                    ]
                }
            ]
        }
    )

    populations: Annotated[list[RetirementPopulation], Field(min_length=1, max_length=20)]
    bin_width_years: Annotated[int, Field(ge=1, le=50)] = 5

    @model_validator(mode="after")
    def _named_apart(self) -> Self:
        names = [each.name for each in self.populations]
        for name in names:
            if names.count(name) > 1:
                raise ValueError(f"two populations are named {name!r}")
        return self


class GatheredPopulation(Schema):
    name: str
    assets: AssetLives | None
    unit: str | None
    years: list[RetirementYear] | None
    first_year: int
    last_year: int
    exclude_first_year: bool


class RetirementInputs(Schema):
    populations: list[GatheredPopulation]
    bin_width_years: int
    warnings: list[Notice]
