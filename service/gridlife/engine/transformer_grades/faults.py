"""Matching gas ratios against the pattern of a fault."""

from collections.abc import Mapping, Sequence
from typing import Literal

from gridlife.engine.transformer_grades.scales import Bound, possibly, surely
from gridlife.engine.transformer_grades.spans import Span

FaultType = Literal["PD", "D1", "D2", "T1", "T2", "T3"]
RatioName = Literal["c2h2/c2h4", "ch4/h2", "c2h4/c2h6"]
Match = Literal["yes", "possibly", "no"]


def match(
    ratios: Mapping[RatioName, Span | None], pattern: Mapping[RatioName, Sequence[Bound]]
) -> Match:
    """An undetermined ratio matches nothing, but does no harm where the pattern ignores it."""
    verdict: Match = "yes"
    for name, bounds in pattern.items():
        value = ratios[name]
        for bound in bounds:
            if value is None or not possibly(value, bound.when, bound.limit):
                return "no"
            if not surely(value, bound.when, bound.limit):
                verdict = "possibly"
    return verdict
