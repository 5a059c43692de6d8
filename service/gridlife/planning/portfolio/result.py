"""The plan that was chosen. Costs and risks are undiscounted; benefits are present values."""

from typing import Literal
from uuid import UUID

from gridlife.kit.schemas import Schema, Warnings
from gridlife.planning.portfolio.inputs import Source, Why

Fate = Literal["left_out", "postponed", "advanced", "other_option"]


class PortfolioWork(Schema):
    """An option of a candidate."""

    id: str
    label: str | None
    line_id: UUID | None
    component_id: UUID | None
    district: str | None
    name: str
    year: int
    cost: float
    hours: float
    benefit: float


class PortfolioSelected(PortfolioWork):
    """Work that is in the plan."""

    source: Source
    mandatory: Why | None
    """Why it had to be chosen, if it had to."""
    reason: str | None
    deadline_year: int | None
    plan_item_id: UUID | None
    """The stored item that it stands for: a signed decision's, or one that a plan has committed."""
    decision_id: UUID | None


class PortfolioShortfall(Schema):
    """A limit that is too low, and by how much."""

    resource: Literal["budget", "hours"]
    district: str | None
    year: int
    limit: float
    shortfall: float


class PortfolioDeferred(PortfolioWork):
    """A candidate's best allowed option, which the plan does not hold."""

    outcome: Fate
    selected_name: str | None
    selected_year: int | None
    deferral_cost: float
    """This option's benefit less that of what was selected. For work that is left out it is the
    whole benefit, some of which may still be had after the plan's last year. It can be
    negative for one member of a group."""
    one_year_cost: float | None
    """The benefit lost by doing this same option one year later, where that is an option."""
    blocked_by: list[PortfolioShortfall] = []
    """The limits that it would break, with its group, if the rest of the plan were kept."""


class PortfolioUse(Schema):
    """What the plan takes in one year, in the whole grid (no `district`) or in one district."""

    year: int
    district: str | None
    count: int
    cost: float
    budget: float | None
    mandatory_cost: float
    hours: float
    hours_limit: float | None
    mandatory_hours: float


class PortfolioRiskYear(Schema):
    """The expected cost of failures in one year, over the candidates that carry risk."""

    year: int
    without_plan: float
    with_plan: float


class PortfolioOutcome(Schema):
    """What another plan would give. The figures are absent if it is not `feasible`."""

    feasible: bool
    benefit: float | None = None
    cost: float | None = None
    count: int | None = None
    risk: float | None = None
    """Summed over the plan's years."""
    final_year_risk: float | None = None


class PortfolioCurvePoint(PortfolioOutcome):
    """The best plan found with every budget multiplied by `budget_factor`."""

    budget_factor: float
    budget: float
    """Summed over the plan's years."""
    optimality_gap: float | None = None


class PortfolioComparison(PortfolioOutcome):
    """A simple rule under the same limits and with the same mandatory work."""

    rule: Literal["oldest_first", "worst_grade_first"]
    gain: float | None = None
    """The plan's benefit less the rule's."""


class PortfolioResult(Schema):
    currency: str
    benefit: float
    """The present value saved against doing nothing, net of the investments."""
    optimality_gap: float
    """How far `benefit` may be below the best possible, as a share of `benefit_bound`."""
    benefit_bound: float
    """No plan's benefit exceeds this."""
    cost: float
    hours: float
    candidate_count: int
    selected: list[PortfolioSelected]
    """By year, then by falling benefit."""
    use: list[PortfolioUse]
    """By year: the whole grid, then each district that has a limit or work."""
    deferred: list[PortfolioDeferred]
    """By falling `deferral_cost`."""
    deferral_cost: float
    """Their sum: what the limits and the groups cost in benefit."""
    risk: list[PortfolioRiskYear]
    """Empty if no candidate carries risk."""
    budget_curve: list[PortfolioCurvePoint]
    """Empty unless every year has a budget."""
    comparisons: list[PortfolioComparison]
    screening_job_id: UUID | None
    transformer_ranking_job_id: UUID | None = None
    plan_id: UUID | None
    warnings: Warnings
