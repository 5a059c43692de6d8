"""Pricing an event tree."""

from collections.abc import Callable, Iterator

from gridlife.renewal.consequences.notices import notice
from gridlife.renewal.consequences.schemas import (
    MOST_COST,
    EventBranch,
    EventTree,
    PricedTree,
    TreeOutcome,
)
from gridlife.renewal.cost_benefit.request import Harm

_Fork = EventTree | EventBranch
_Cost = Callable[[EventBranch], float]


def price(tree: EventTree) -> PricedTree:
    safety_chance, safety = _expected(tree, lambda branch: branch.safety_cost)
    environment_chance, environment = _expected(tree, lambda branch: branch.environment_cost)
    rate = tree.failures_per_year
    return PricedTree(
        name=tree.name,
        safety=_harm(safety_chance, safety),
        environment=_harm(environment_chance, environment),
        safety_cost_per_failure=safety,
        environment_cost_per_failure=environment,
        safety_cost_per_year=None if rate is None else rate * safety,
        environment_cost_per_year=None if rate is None else rate * environment,
        outcomes=list(_outcomes(tree, [], 1.0, rate)),
        warnings=[] if safety or environment else [notice("no_priced_harm")],
    )


def _expected(fork: _Fork, cost_of: _Cost) -> tuple[float, float]:
    """The probability of any cost beyond this point, and the expected cost."""
    any_harm = expected = 0.0
    for branch, chance in fork.chances():
        later_harm, later_cost = _expected(branch, cost_of)
        harm = chance * (1.0 if cost_of(branch) else later_harm)
        any_harm += harm if fork.exclusive else harm * (1 - any_harm)
        expected += chance * (cost_of(branch) + later_cost)
    return min(any_harm, 1.0), expected


def _harm(probability: float, expected: float) -> Harm:
    value = min(expected / probability, MOST_COST) if probability else 0.0
    return Harm(probability=probability, value=value)


def _outcomes(
    fork: _Fork, before: list[str], reached: float, rate: float | None
) -> Iterator[TreeOutcome]:
    for branch, chance in fork.chances():
        path, probability = [*before, branch.name], reached * chance
        cost = branch.safety_cost + branch.environment_cost
        if cost or not branch.branches:
            yield TreeOutcome(
                path=path,
                probability=probability,
                frequency_per_year=None if rate is None else rate * probability,
                safety_cost=branch.safety_cost,
                environment_cost=branch.environment_cost,
                expected_cost=probability * cost,
            )
        yield from _outcomes(branch, path, probability, rate)
