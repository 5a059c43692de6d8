"""What a cohort forecast is asked."""

from typing import Annotated, Any, Literal, Self
from uuid import UUID

from pydantic import (
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)

from gridlife.assets.catalogue.schemas import Unit
from gridlife.kit.economics import Horizon
from gridlife.kit.schemas import Currency, Grade, Name, ParameterChoice, Schema, Year
from gridlife.lifetimes.models.families import LifetimeSpec

MAX_COHORTS = 100
MAX_STOCK_ROWS = 100_000

Quantity = Annotated[float, Field(ge=0, le=1e12)]
Money = Annotated[float, Field(ge=0, le=1e15)]
FailureRate = Annotated[float, Field(ge=0, le=1000)]


class ForecastStock(Schema):
    """What is in service from one year."""

    installed_year: Annotated[int, Field(ge=1800, le=9999)]
    quantity: Quantity
    unit: Unit | None = None
    """The cohort's if absent; a cohort has one unit."""
    grade: Grade | None = None
    """Counts only with `use_grades`."""
    graded_year: Year | None = None
    """If absent, the grade holds at the start of the forecast."""


class ForecastCohort(Schema):
    """Assets that age alike. Beside `cohort_set_id`, it amends the stored cohort of its name."""

    name: Name
    unit: Unit | None = None
    """If absent: that of its stock, else of the cohorts it replaces or is replaced by, or piece."""
    lifetime: LifetimeSpec | None = None
    optimistic_lifetime: LifetimeSpec | None = None
    """In place of the shifted curve."""
    pessimistic_lifetime: LifetimeSpec | None = None
    compared_lifetime: LifetimeSpec | None = None
    """A second opinion, such as a calibrated curve, to compare with year by year."""
    replaced_by: Name | None = None
    """The cohort that renewed assets join; itself if absent."""
    stock: Annotated[list[ForecastStock], Field(max_length=MAX_STOCK_ROWS)] = []
    unit_cost: Annotated[float, Field(ge=0, le=1e12)] | None = None
    """Of putting in one `unit` of this cohort, whatever it replaces."""
    crew_hours_per_unit: Annotated[float, Field(ge=0, le=1e6)] | None = None
    repair_cost: Money | None = None
    """Of one failure; the request's if absent."""
    failures_per_unit_year: FailureRate | None = None
    """Failures a year today: per km of a length (also one in m), or per piece."""
    new_failures_per_unit_year: FailureRate | None = None
    """The same in the first year of assets that are installed during the forecast."""
    failure_growth: Annotated[float, Field(ge=-0.2, le=0.2)] | None = None
    """The yearly growth of the failure rate: 0.015 is 1.5 %. None if absent."""

    @field_validator(
        "lifetime", "optimistic_lifetime", "pessimistic_lifetime", "compared_lifetime", mode="wrap"
    )
    @classmethod
    def _naming_the_cohort(
        cls, given: Any, handler: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        try:
            return handler(given)
        except ValidationError as error:
            causes = "; ".join(
                "".join(f"{part}: " for part in cause["loc"][1:])
                + cause["msg"].removeprefix("Value error, ")
                for cause in error.errors()
            )
            raise ValueError(f"cohort {info.data.get('name', '')!r}: {causes}") from None


class Strategy(Schema):
    """How much of what falls due is renewed. The rest waits in a backlog, earliest due first."""

    kind: Literal["follow_curves", "do_nothing", "capped"]
    name: Name | None = None
    quantity_per_year: Quantity | None = None
    unit: Unit | None = None
    """Of `quantity_per_year`; needed if the cohorts' units differ."""
    budget_per_year: Money | None = None
    """For renewals. Repairs are paid beside it."""

    @model_validator(mode="after")
    def _one_cap(self) -> Self:
        caps = (self.quantity_per_year is not None) + (self.budget_per_year is not None)
        if caps != (self.kind == "capped"):
            raise ValueError(
                "a capped strategy takes either quantity_per_year or budget_per_year, and the "
                "other kinds take neither"
            )
        return self


class ForecastTarget(Schema):
    """The service level to reach."""

    failures_per_unit_year: FailureRate | None = None
    """Failures a year, per km or per piece."""
    backlog: Quantity | None = None
    unit: Unit | None = None
    """Whether it is for the pieces or the lengths, and the unit of `backlog`, if units differ."""

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if self.failures_per_unit_year is None and self.backlog is None:
            raise ValueError("give failures_per_unit_year, backlog or both")
        return self


class BudgetQuestion(Schema):
    """Asks for the smallest level budget that holds `target` to the end of the horizon."""

    measure: Literal["money", "quantity"] = "money"
    from_year: Annotated[int, Field(ge=1800, le=2400)] | None = None
    """The first year in which the target must hold; `first_year` if absent."""


class ForecastParameters(Schema):
    grade_bands: ParameterChoice = ParameterChoice()
    lifetime_models: ParameterChoice = ParameterChoice()
    """For a stored cohort of one kind and material that has no lifetime of its own."""


class ForecastRequest(Schema):
    """Give `cohorts` with their stock, or a `cohort_set_id`."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "first_year": 2027,
                    "horizon_years": 60,
                    "cohorts": [
                        {
                            "name": "grey cast iron",
                            "unit": "km",
                            "lifetime": {
                                "family": "herz",
                                "t100_years": 40,
                                "t50_years": 100,
                                "t10_years": 135,
                            },
                            "stock": [{"installed_year": 1955, "quantity": 120}],
                            "unit_cost": 6_000_000,
                        }
                    ],
                    "strategies": [
                        {"kind": "follow_curves"},
                        {"kind": "capped", "budget_per_year": 8_000_000},
                    ],
                }
            ]
        }
    )

    first_year: Year | None = None
    """Next year if absent. All stock was installed before it."""
    horizon_years: Horizon = 100
    cohort_set_id: UUID | None = None
    cohorts: Annotated[list[ForecastCohort], Field(max_length=MAX_COHORTS)] = []
    use_grades: bool = False
    """Start graded stock from its condition-updated lifetime."""
    band_shift_years: Annotated[float, Field(gt=0, le=100)] | None = 5
    """How much longer and shorter the lives of the bands are. Null gives no bands."""
    strategies: Annotated[list[Strategy], Field(max_length=10)] = [
        Strategy(kind="follow_curves"),
        Strategy(kind="do_nothing"),
    ]
    target: ForecastTarget | None = None
    smallest_budget: BudgetQuestion | None = None
    repair_cost: Money | None = None
    """Of one failure, in cohorts that state none."""
    discount_rate: Annotated[float, Field(ge=0, le=0.5)] = 0.04
    """Real, as prices are today's."""
    currency: Currency = "NOK"
    parameters: ForecastParameters = ForecastParameters()

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.cohort_set_id is None and not self.cohorts:
            raise ValueError("give cohorts or cohort_set_id")
        if sum(len(cohort.stock) for cohort in self.cohorts) > MAX_STOCK_ROWS:
            raise ValueError(f"at most {MAX_STOCK_ROWS:,} rows of stock in all; sum them by year")
        if self.smallest_budget is not None and self.target is None:
            raise ValueError("smallest_budget needs a target")
        return self
