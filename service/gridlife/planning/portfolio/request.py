"""What a caller sends to have work chosen and placed in years."""

from typing import Annotated
from uuid import UUID

from pydantic import Field

from gridlife.kit.economics import Amount
from gridlife.kit.schemas import Currency, Name, Schema, Year, with_example

MAX_CANDIDATES = 20_000
MAX_OPTIONS = 200_000
MAX_YEARS = 50

CrewHours = Annotated[float, Field(ge=0, le=1e9)]
YearlyRisk = Annotated[list[Amount], Field(min_length=1, max_length=200)]


class PortfolioOption(Schema):
    """One thing that can be done in one year. It is known by its name and year."""

    name: Name
    year: Year
    cost: Amount
    """What it takes of that year's budget."""
    hours: CrewHours = 0
    """What it takes of that year's crew hours."""
    benefit: Annotated[float, Field(ge=-1e13, le=1e13)]
    """The present value saved against doing nothing, net of the cost. Discount all options to
    the same day."""
    risk_per_year: YearlyRisk | None = None
    """The candidate's risk cost with this option; see the candidate's `risk_per_year`."""


class PortfolioCandidate(Schema):
    """A line, a transformer or anything else for which at most one option is chosen."""

    id: Name
    label: Name | None = None
    """What people call it."""
    line_id: UUID | None = None
    component_id: UUID | None = None
    district: Name | None = None
    """Its work also counts against this district's limits. Its line's if absent."""
    age_years: Annotated[float, Field(ge=0, le=500)] | None = None
    """For the comparison with "oldest first"."""
    grade: Annotated[float, Field(ge=1, le=5)] | None = None
    """For the comparison with "worst grade first". 1 is as new and 5 is worst."""
    risk_per_year: YearlyRisk | None = None
    """Its expected cost of failures if nothing is done, in each year from the first with a limit
    to at least the last. If given, each of its options must have one too."""
    options: Annotated[list[PortfolioOption], Field(min_length=1, max_length=1_000)]


class PortfolioLimit(Schema):
    """The most that one year may take, in the whole grid or in one district."""

    year: Year
    district: Name | None = None
    budget: Annotated[float, Field(ge=0, le=1e14)] | None = None
    """In the same prices as the costs. No limit if absent."""
    hours: CrewHours | None = None
    """No limit if absent."""


class PortfolioMandatory(Schema):
    """A candidate that must get an option, whatever its benefit."""

    id: Name
    deadline_year: Year | None = None
    """The last year in which it may be done. The plan's last if absent."""
    names: Annotated[list[Name], Field(min_length=1, max_length=100)] | None = None
    """The options that will do. Any if absent."""
    reason: Name | None = None


class PortfolioGroup(Schema):
    """Candidates that are all done in one and the same year, or not at all."""

    ids: Annotated[list[Name], Field(min_length=2, max_length=1_000)]


class PortfolioLock(Schema):
    """A choice that is already made."""

    id: Name
    name: Name
    year: Year


class PortfolioExclusion(Schema):
    """Options that may not be chosen: all of a candidate's, or those of a name, a year or both."""

    id: Name
    name: Name | None = None
    year: Year | None = None


class PortfolioRequest(Schema):
    """Give one or more of `candidates`, `screening_job_id` and `transformer_ranking_job_id`."""

    model_config = with_example(
        candidates=[
            {
                "id": "north",
                "options": [
                    {"name": "renew", "year": 2027, "cost": 9e5, "hours": 600, "benefit": 4e5},
                    {"name": "renew", "year": 2028, "cost": 9e5, "hours": 600, "benefit": 3.6e5},
                ],
            },
            {
                "id": "south",
                "options": [
                    {"name": "repair", "year": 2027, "cost": 4e5, "hours": 300, "benefit": 2e5}
                ],
            },
        ],
        limits=[
            {"year": 2027, "budget": 1e6, "hours": 800},
            {"year": 2028, "budget": 1e6, "hours": 800},
        ],
    )

    candidates: Annotated[list[PortfolioCandidate], Field(max_length=MAX_CANDIDATES)] = []
    screening_job_id: UUID | None = None
    """A finished grid screening. Each line becomes a candidate whose `id` is the line's."""
    transformer_ranking_job_id: UUID | None = None
    """A finished transformer ranking. Each unit becomes a candidate whose `id` is the unit's. With
    a screening, it must have the same first year, horizon, discount rate and inflation."""
    limits: Annotated[list[PortfolioLimit], Field(min_length=1, max_length=2_000)]
    """The years that have a limit are the plan's years."""
    currency: Currency | None = None
    """Of the limits and the inline candidates. The sources' if absent, or else NOK."""
    mandatory: Annotated[list[PortfolioMandatory], Field(max_length=MAX_CANDIDATES)] = []
    require_grade_5_removal: bool = True
    """Whether a screened line with components of grade 5 must be rid of them."""
    safety_deadline_year: Year | None = None
    """The last year for that. The plan's first if absent."""
    include_signed_decisions: bool | None = None
    """Whether the open plan items of signed decisions on the candidates' lines are mandatory, in
    place of those lines' own options. If absent, they are when there is a screening or a plan."""
    together: Annotated[list[PortfolioGroup], Field(max_length=5_000)] = []
    locked: Annotated[list[PortfolioLock], Field(max_length=MAX_CANDIDATES)] = []
    excluded: Annotated[list[PortfolioExclusion], Field(max_length=MAX_CANDIDATES)] = []
    plan_id: UUID | None = None
    """A stored plan. What it has committed, and its work on anything that is not a candidate,
    stays where it is and counts against the limits."""
    time_limit_seconds: Annotated[float, Field(ge=1, le=600)] = 20
    """For the plan and its budget curve together. The best found by then is given, with its gap."""
    gap_tolerance: Annotated[float, Field(ge=0, le=0.1)] | None = None
    """The search stops at this `optimality_gap`. If absent, 0 for up to 500 options and 0.005
    for more."""
    budget_factors: Annotated[list[Annotated[float, Field(ge=0, le=100)]], Field(max_length=20)] = [
        0.25,
        0.5,
        0.75,
        1,
        1.25,
        1.5,
        2,
    ]
    """The points of the budget curve, as multiples of every budget. Hours stay as they are."""

    @property
    def years(self) -> list[int]:
        return sorted({limit.year for limit in self.limits})
