"""A portfolio's frozen inputs: every source's candidates in one form, with all rules resolved."""

from typing import Literal
from uuid import UUID

from gridlife.kit.schemas import Notice, Schema
from gridlife.planning.plans.commitments import PlanCommitment
from gridlife.planning.portfolio.request import PortfolioLimit

Source = Literal["inline", "screening", "transformer_ranking", "decision", "plan"]
Why = Literal["stated", "safety", "decision", "locked", "committed", "kept"]


class PortfolioChoice(Schema):
    """An option that the rules leave open."""

    name: str
    year: int
    cost: float
    hours: float
    benefit: float
    risk_per_year: list[float] | None = None
    """In `risk_years`. If absent, the subject's risk is taken as unchanged."""


class PortfolioSubject(Schema):
    """A candidate, with only the options that its deadline, lock and exclusions allow."""

    id: str
    source: Source
    label: str | None = None
    line_id: UUID | None = None
    component_id: UUID | None = None
    district: str | None = None
    age_years: float | None = None
    grade: float | None = None
    risk_per_year: list[float] | None = None
    """In `risk_years`, if nothing is done."""
    options: list[PortfolioChoice]
    in_scope: bool = True
    """Whether the portfolio decides its work. If not, what a stored plan has for it stays."""
    mandatory: Why | None = None
    reason: str | None = None
    deadline_year: int | None = None
    plan_item_id: UUID | None = None
    decision_id: UUID | None = None
    preferred_year: int | None = None
    """Where a stored plan item stands now. It stays there unless moving it gains something."""

    @property
    def title(self) -> str:
        return repr(self.label or self.id)


class PortfolioInputs(Schema):
    currency: str
    candidates: list[PortfolioSubject]
    limits: list[PortfolioLimit]
    together: list[list[str]]
    time_limit_seconds: float
    gap_tolerance: float
    budget_factors: list[float]
    screening_job_id: UUID | None = None
    transformer_ranking_job_id: UUID | None = None
    plan_id: UUID | None = None
    commitments: list[PlanCommitment] = []
    """The settled work that was planned around."""
    warnings: list[Notice] = []

    @property
    def years(self) -> list[int]:
        return sorted({limit.year for limit in self.limits})

    @property
    def risk_years(self) -> range:
        return range(self.years[0], self.years[-1] + 1)
