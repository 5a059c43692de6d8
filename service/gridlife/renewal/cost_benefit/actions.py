"""Dated and recurring work in an alternative. Years count from today, which is year 0."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from gridlife.kit.schemas import Code, Grade, Name, Schema
from gridlife.renewal.cost_benefit.amounts import Money
from gridlife.renewal.cost_benefit.interruptions.schemas import CustomerMixLoad

Interval = Annotated[int, Field(ge=0, le=200)]
Energy = Annotated[float, Field(ge=0, le=1e12)]
FailureRate = Annotated[float, Field(ge=0, le=1000)]
Hours = Annotated[float, Field(gt=0, le=8760)]
ActionKind = Literal[
    "single_replacements", "renovation", "cabling", "inspection", "demolition", "other"
]


class ComponentSelection(Schema):
    """The components that meet every condition given."""

    component_ids: Annotated[list[Name], Field(min_length=1, max_length=20_000)] | None = None
    """Ids or external ids of stored components, or ids of inline rows."""
    kind: Code | None = None
    min_grade: Grade | None = None
    """This grade and worse. If absent, all, the ungraded included."""


class ReplacementRule(ComponentSelection):
    """Which components to replace: those that meet every condition given."""

    material: Code | None = None
    """Of the new components. If absent, the same as the old."""
    successors_too: bool = False
    """With `condition`, work in a later year on components that are picked by id or grade leaves
    out those that upkeep has replaced by then. If true, it takes whatever stands in their place."""

    @model_validator(mode="after")
    def _selects_something(self) -> Self:
        if self.component_ids is None and self.kind is None:
            if self.min_grade is None:
                raise ValueError("say what to replace: give kind, min_grade or component_ids")
            if self.material is not None:
                raise ValueError("a new material needs a kind or component_ids")
        return self


class RemovalRule(ComponentSelection):
    """Which components to take away: those that meet every condition given."""

    @model_validator(mode="after")
    def _selects_something(self) -> Self:
        if self.component_ids is None and self.kind is None and self.min_grade is None:
            raise ValueError("say what to remove: give kind, min_grade or component_ids")
        return self


class ImprovementRule(ComponentSelection):
    """Which components to repair without replacing them: those that meet every condition given."""

    to_grade: Annotated[int, Field(ge=1, le=4)]
    """What is worse than the middle of this grade goes back to there. The rest stay as they are."""

    @model_validator(mode="after")
    def _selects_something(self) -> Self:
        if self.component_ids is None and self.kind is None and self.min_grade is None:
            raise ValueError("say what to improve: give kind, min_grade or component_ids")
        return self


class AddedComponents(Schema):
    """New components that take nobody's place, such as a cable."""

    kind: Code
    material: Code
    count: Annotated[int, Field(ge=1, le=1_000_000)] = 1


class ActionOperationChanges(Schema):
    """Operating figures that hold from the year after the action. The others stay as they are."""

    energy_loss_kwh: Energy | None = None
    """Per year, at today's load."""
    random_failures_per_year: FailureRate | None = None
    inspection_interval_years: Interval | None = None
    """Counted from the action's year. 0 means never."""
    survey_interval_years: Interval | None = None
    """Counted from the action's year; with `condition`, from the last survey. 0 means never."""


class NotifiedOutage(Schema):
    """The planned interruptions that one round of an action needs. Give `cost` or `hours`."""

    count: Annotated[int, Field(ge=1, le=10_000)] = 1
    cost: Money | None = None
    """Of each."""
    hours: Hours | None = None
    """Of each. Priced at the tariff's notified rates, or at `interruption_cost_per_hour`."""
    loads: Annotated[list[CustomerMixLoad], Field(min_length=1, max_length=100)] | None = None
    """With `hours` and a tariff: who is cut off. If absent, those who would wait for a repair."""

    @model_validator(mode="after")
    def _one_price(self) -> Self:
        if (self.cost is None) == (self.hours is None):
            raise ValueError("give either cost or hours")
        if self.loads and self.hours is None:
            raise ValueError("loads go with hours")
        return self


class CostBenefitAction(Schema):
    """Work that is paid for in its `year`, and changes failures and operation from the next."""

    kind: ActionKind
    """A label. The other fields say what the action does."""
    name: Name | None = None
    """Actions with the same name and the same uncertain amount share its draws."""
    year: Annotated[int, Field(ge=0, le=200)] = 0
    every_years: Annotated[int, Field(ge=1, le=200)] | None = None
    """Repeats the action at this interval."""
    until_year: Annotated[int, Field(ge=0, le=200)] | None = None
    """The last year in which it may be repeated. The horizon if absent."""
    cost: Money = 0
    """Of each round, in today's prices. The three costs are added."""
    cost_per_km: Money = 0
    cost_per_component: Money = 0
    """For each that the round replaces, improves or adds; failing those, each that it removes."""
    length_km: Annotated[float, Field(ge=0.001, le=1_000_000)] | None = None
    """For `cost_per_km`. The line's if absent."""
    economic_life_years: Annotated[float, Field(ge=1, le=200)] | None = None
    """If absent the cost is an expense: it counts under operations, with no residual value."""
    replace: list[ReplacementRule] = Field(default=[], max_length=200)
    """`min_grade` means today's grade, and so takes a component once. Other rules take it anew in
    every round."""
    improve: list[ImprovementRule] = Field(default=[], max_length=200)
    """Needs the `condition` method. What the action removes or replaces is not improved."""
    remove: list[RemovalRule] = Field(default=[], max_length=200)
    remove_all: bool = False
    """Takes away every component, as when the line is demolished or cabled."""
    add: list[AddedComponents] = Field(default=[], max_length=50)
    operation: ActionOperationChanges = ActionOperationChanges()
    notified_outage: NotifiedOutage | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.until_year is not None:
            if self.every_years is None:
                raise ValueError("until_year goes with every_years")
            if self.until_year < self.year:
                raise ValueError("until_year cannot be before year")
        if self.remove_all and (self.remove or self.replace):
            raise ValueError("remove_all leaves nothing to remove or replace")
        if self.remove_all and self.improve:
            raise ValueError("remove_all leaves nothing to improve")
        if self.every_years and self.add:
            raise ValueError("a recurring action cannot add components; date each addition")
        return self

    @property
    def rules(self) -> list[ComponentSelection]:
        """In the order in which they are tried on a component."""
        return [*self.remove, *self.replace, *self.improve]

    def years(self, horizon: int) -> range:
        """Those of its rounds that lie within the horizon."""
        last = horizon if self.until_year is None else min(self.until_year, horizon)
        if self.every_years is None:
            last = min(last, self.year)
        return range(self.year, last + 1, self.every_years or 1)

    def shifted(self, years: int) -> Self:
        """The same action, with all its rounds so many years later."""
        until = None if self.until_year is None else self.until_year + years
        return self.model_copy(update={"year": self.year + years, "until_year": until})
