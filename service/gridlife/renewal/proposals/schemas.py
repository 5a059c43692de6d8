from datetime import date
from typing import Literal
from uuid import UUID

from gridlife.assets.catalogue.schemas import Unit
from gridlife.assets.condition.schemas import GradingQuery, Version
from gridlife.kit.schemas import Code, Notice, ParameterVersion, Schema, Warnings
from gridlife.renewal.cost_benefit.actions import AddedComponents
from gridlife.renewal.cost_benefit.request import Alternative


class ProposalQuery(GradingQuery):
    unit_costs: Code = "default"
    """The name of a `unit-costs` parameter set."""
    unit_costs_version: Version | None = None
    """The latest if absent."""
    lifetime_models: Code = "default"
    """The `lifetime-models` set that the analysis will use. New materials need a model in it."""
    lifetime_models_version: Version | None = None
    """The latest if absent."""


class PriceItem(Schema):
    """One row of a price breakdown."""

    item: Literal["component", "new_line", "demolition", "mobilisation"]
    kind: str | None = None
    material: str | None = None
    """Of the new components."""
    quantity: float
    unit: Unit
    """The register's, to which the price is converted."""
    price_per_unit: float
    cost: float
    crew_hours: float
    economic_life_years: float | None = None
    """Null for demolition and mobilisation, which are written off with the rest."""


class ProposalEstimate(Schema):
    """The price of one job, in the catalogue's currency and price year."""

    cost: float
    crew_hours: float
    economic_life_years: float
    """The one life that gives the same yearly straight-line write-off as the items' own."""
    items: list[PriceItem]


class ReplacedComponent(Schema):
    """Something that an alternative replaces."""

    component_id: UUID | None
    """Null for what was graded on a pylon but has no component in the register."""
    external_id: str | None
    pylon_id: UUID | None
    pylon_external_id: str | None
    kind: str
    material: str | None
    new_material: str | None
    """Null where neither the alternative nor the register names one."""
    quantity: float | None
    unit: Unit
    grade: int | None

    @property
    def number(self) -> int:
        return 1

    @property
    def on_pylon(self) -> bool:
        return self.pylon_id is not None


class RepairedComponent(ReplacedComponent):
    to_grade: int


class WorkStage(Schema):
    """All that an alternative with dated actions does in one year."""

    after_years: int
    """0 is now."""
    cost: float
    """The mean, in today's prices and not discounted."""
    actions: list[int] = []
    """Their places among the alternative's `actions`, from 0."""
    replaced: list[ReplacedComponent] = []
    """Named as today, also where an earlier stage has put another in the place."""
    removed: list[ReplacedComponent] = []
    repaired: list[RepairedComponent] = []
    added: list[AddedComponents] = []
    with_successors: list[UUID] = []
    """The components whose work is on whatever stands in their place by then."""


class ProposalEffect(Schema):
    """What an alternative does to a line's components and grade. All but `stages` is about now."""

    name: str
    replaced: list[ReplacedComponent]
    """In order along the line, and last those that the register lacks."""
    mean_grade_after: float | None
    """The line's grade, with 1 in place of each replaced component's grades."""
    worst_grade_after: int | None
    counts_after: list[int]
    """How many have grade 1, 2, 3, 4 and 5 afterwards, over all checkpoints."""
    removed: list[ReplacedComponent] = []
    stages: list[WorkStage] = []
    """In order of time. Empty for an alternative without `actions`."""

    @property
    def waits_years(self) -> int:
        """Until its first work."""
        return self.stages[0].after_years if self.stages else 0


class Proposal(ProposalEffect):
    alternative: Alternative
    """Ready for `alternatives` in `analyses/cost-benefit`, with the same `line_id` and `as_of`."""
    price: ProposalEstimate


class DroppedProposal(Schema):
    name: str
    reason: Notice


class ProposedAlternatives(Schema):
    line_id: UUID
    as_of: date
    currency: str
    price_year: int
    mean_grade: float | None
    """The line's grade before any of them."""
    worst_grade: int | None
    proposals: list[Proposal]
    """The least extensive first."""
    dropped: list[DroppedProposal]
    """Those that replace nothing, repeat another or cannot be priced."""
    parameters: list[ParameterVersion]
    warnings: Warnings
