"""Comparing a bounded value with limits."""

from collections.abc import Sequence
from typing import Literal, Protocol, TypeVar

from gridlife.engine.transformer_grades.spans import Span

Comparison = Literal["above", "at_least", "below", "at_most"]

OPPOSITE: dict[Comparison, Comparison] = {
    "above": "at_most",
    "at_most": "above",
    "below": "at_least",
    "at_least": "below",
}


class Bound(Protocol):
    @property
    def when(self) -> Comparison: ...
    @property
    def limit(self) -> float: ...


Step = TypeVar("Step", bound=Bound)


def surely(value: Span, when: Comparison, limit: float) -> bool:
    """Whether it holds for every value in the span."""
    if when == "above":
        return value.low > limit or (value.low == limit and value.low_open)
    if when == "at_least":
        return value.low >= limit
    if when == "below":
        return value.high < limit or (value.high == limit and value.high_open)
    return value.high <= limit


def possibly(value: Span, when: Comparison, limit: float) -> bool:
    return not surely(value, OPPOSITE[when], limit)


def reached(value: Span, steps: Sequence[Step]) -> tuple[Step | None, Step | None]:
    """Of steps from mild to severe: the last that is surely reached, and the last that may be."""
    sure = possible = None
    for step in steps:
        if not possibly(value, step.when, step.limit):
            break
        possible = step
        if surely(value, step.when, step.limit):
            sure = step
    return sure, possible
