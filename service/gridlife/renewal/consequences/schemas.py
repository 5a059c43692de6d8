from collections.abc import Iterator
from math import fsum
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, model_validator

from gridlife.kit.economics import Amount, DiscountRate, Growth, Horizon
from gridlife.kit.schemas import Name, Schema, Warnings
from gridlife.renewal.cost_benefit.request import Harm
from gridlife.renewal.cost_benefit.result import Alarp

MOST_LEVELS = 10
MOST_BRANCHES = 500
MOST_COST = 1e12
_ROUNDING = 1e-9


class _Fork(Schema):
    branches: Annotated[list["EventBranch"], Field(max_length=50)] = []
    """What may happen next."""
    exclusive: bool = True
    """Exactly one of `branches` happens, so their probabilities add up to 1. If false, each
    happens or not independently of the others."""

    @model_validator(mode="after")
    def _probabilities_add_up(self) -> Self:
        if len({branch.name for branch in self.branches}) < len(self.branches):
            raise ValueError("branches from the same point must have different names")
        blank = sum(branch.probability is None for branch in self.branches)
        if not self.exclusive:
            if blank:
                raise ValueError("give every branch a probability when they are not exclusive")
        elif blank > 1:
            raise ValueError("only one branch may leave out its probability to take the rest")
        elif self.branches:
            total = fsum(branch.probability or 0 for branch in self.branches)
            if total > 1 + _ROUNDING or (total < 1 - _ROUNDING and not blank):
                names = ", ".join(branch.name for branch in self.branches)
                raise ValueError(
                    f"the probabilities of {names} add up to {total:.10g}, not 1. Mend them, let "
                    "one branch without a probability take the rest, or set `exclusive` to false"
                )
        return self

    def chances(self) -> Iterator[tuple["EventBranch", float]]:
        rest = max(0.0, 1 - fsum(branch.probability or 0 for branch in self.branches))
        for branch in self.branches:
            yield branch, rest if branch.probability is None else branch.probability

    def descendants(self) -> Iterator["EventBranch"]:
        for branch in self.branches:
            yield branch
            yield from branch.descendants()


class EventBranch(_Fork):
    name: Name
    probability: Annotated[float, Field(ge=0, le=1)] | None = None
    """Given the event before it. One exclusive branch may leave it out, and takes the rest."""
    safety_cost: Amount = 0
    """The price of the harm to people if this happens. Costs along a path add up."""
    environment_cost: Amount = 0


class EventTree(_Fork):
    """What may follow from one failure."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "name": "Conductor falls",
                    "failures_per_year": 0.02,
                    "branches": [
                        {"name": "Protection trips"},
                        {
                            "name": "Stays live",
                            "probability": 0.1,
                            "exclusive": False,
                            "branches": [
                                {"name": "Injury", "probability": 0.01, "safety_cost": 30_000_000},
                                {"name": "Fire", "probability": 0.05, "environment_cost": 800_000},
                            ],
                        },
                    ],
                }
            ]
        }
    )

    name: Name
    """The failure."""
    branches: Annotated[list[EventBranch], Field(min_length=1, max_length=50)]
    """What may happen next: at most 10 levels and 500 branches in all."""
    failures_per_year: Annotated[float, Field(ge=0, le=10_000)] | None = None
    """Asks for yearly figures too."""

    @model_validator(mode="before")
    @classmethod
    def _bounded(cls, given: Any) -> Any:
        """Before the branches are read, so that a huge tree costs no work."""
        level, count = [given], 0
        for _ in range(MOST_LEVELS + 1):
            forks = [node.get("branches") for node in level if isinstance(node, dict)]
            level = [branch for fork in forks if isinstance(fork, list) for branch in fork]
            if (count := count + len(level)) > MOST_BRANCHES:
                raise ValueError(f"a tree has at most {MOST_BRANCHES} branches")
        if level:
            raise ValueError(f"a tree is at most {MOST_LEVELS} levels deep")
        return given

    @model_validator(mode="after")
    def _costs_in_range(self) -> Self:
        if sum(b.safety_cost + b.environment_cost for b in self.descendants()) > MOST_COST:
            raise ValueError(f"the costs of a tree add up to at most {MOST_COST:,.0f}")
        return self


class TreeOutcome(Schema):
    """A branch that ends a path or has a cost. The costs are its own, not those of its path."""

    path: list[str]
    probability: float
    """Given the failure."""
    frequency_per_year: float | None
    safety_cost: float
    environment_cost: float
    expected_cost: float
    """Per failure: the probability times both costs."""


class PricedTree(Schema):
    name: str
    safety: Harm
    """The probability of any harm to people, and its mean cost when there is one. It fits
    `operation.safety` in a cost-benefit request."""
    environment: Harm
    """Fits `operation.environment`."""
    safety_cost_per_failure: float
    environment_cost_per_failure: float
    safety_cost_per_year: float | None
    """Null without `failures_per_year`."""
    environment_cost_per_year: float | None
    outcomes: list[TreeOutcome]
    warnings: Warnings


class YearlyRisk(Schema):
    """Expected safety and environment cost a year, in today's prices, at the end of each year."""

    before_per_year: Amount
    after_per_year: Amount
    horizon_years: Horizon
    """For how long the measure works."""
    discount_rate: DiscountRate
    """Nominal, as a fraction."""
    inflation: Growth = 0


class AlarpRequest(Schema):
    """Give `risk_reduction` or `risk`."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {"net_cost": 900_000, "risk_reduction": 400_000, "disproportion_factor": 3}
            ]
        }
    )

    net_cost: Annotated[float, Field(ge=-MOST_COST, le=MOST_COST)]
    """The present value of the measure's cost, less what it saves other than risk."""
    risk_reduction: Annotated[float, Field(ge=-MOST_COST, le=MOST_COST)] | None = None
    """The present value of the safety and environment cost that it removes."""
    risk: YearlyRisk | None = None
    disproportion_factor: Annotated[float, Field(gt=0, le=1000)]
    """The most that a measure may cost per unit of risk it removes."""

    @model_validator(mode="after")
    def _risk_given_once(self) -> Self:
        if (self.risk_reduction is None) == (self.risk is None):
            raise ValueError("give either risk_reduction, a present value, or risk, by the year")
        return self


class AlarpResult(Alarp):
    max_net_cost: float | None
    """The most that the measure could cost and still pass; null where no risk is removed."""
    explanation: str
    warnings: Warnings
