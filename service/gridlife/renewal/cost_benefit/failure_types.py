"""Failures with consequences of their own, and failures that are given instead of computed."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from gridlife.kit.schemas import Code, Name, Probability, Schema
from gridlife.renewal.cost_benefit.actions import FailureRate, Hours
from gridlife.renewal.cost_benefit.amounts import Money
from gridlife.renewal.cost_benefit.interruptions.schemas import CustomerMix


class CostBenefitFailureType(Schema):
    """Outages that cost something else than the ordinary ones. What is not given is as for those.

    Without `kinds`, `share` and `random_share` it has only the failures of a series.
    """

    name: Name
    kinds: Annotated[list[Code], Field(min_length=1, max_length=50)] | None = None
    """The kinds of component whose wear outages it takes. All if only `share` is given."""
    share: Probability | None = None
    """Of those wear outages. 1 if only `kinds` is given."""
    random_share: Probability = 0
    """Of the random failures."""
    duration_hours: Hours | None = None
    """In place of the drawn duration."""
    interruption_cost_per_event: Money | None = None
    """The whole interruption cost of one outage, in every alternative."""
    customer_mix: CustomerMix | None = None
    """Who loses supply, in every alternative. It needs `operation.customer_mix`."""
    repair_cost_per_event: Money | None = None
    """Labour and material for one outage."""

    @model_validator(mode="after")
    def _one_interruption_cost(self) -> Self:
        if self.interruption_cost_per_event is not None and self.customer_mix:
            raise ValueError("give either interruption_cost_per_event or customer_mix")
        return self

    def share_of(self, kind: str | None) -> float:
        """Of the wear outages of that kind of component."""
        if self.kinds is None:
            return self.share or 0.0
        return (1.0 if self.share is None else self.share) if kind in self.kinds else 0.0


class FailureSeries(Schema):
    """Ready-made numbers of outages. They come on top of those of any components."""

    failure_type: Name | None = None
    """The name of one of `failure_types`. If absent, they cost as ordinary wear outages."""
    failures_per_year: Annotated[list[FailureRate], Field(min_length=1, max_length=200)]
    """The expected number in each year from 1 to the horizon."""


SeriesList = Annotated[list[FailureSeries], Field(max_length=21)]


def check_types(types: Sequence[CostBenefitFailureType]) -> None:
    names: dict[str, int] = defaultdict(int)
    for each in types:
        names[each.name] += 1
        if names[each.name] > 1:
            raise ValueError(f"two failure types have the name {each.name!r}")
    for kind in [None, *(kind for each in types for kind in each.kinds or [])]:
        if (total := sum(each.share_of(kind) for each in types)) > 1 + 1e-9:
            of = f"the wear outages of {kind}" if kind else "the wear outages"
            raise ValueError(f"the shares of {of} add up to {total:g}, which is more than 1")
    if (total := sum(each.random_share for each in types)) > 1 + 1e-9:
        raise ValueError(f"the random shares add up to {total:g}, which is more than 1")
