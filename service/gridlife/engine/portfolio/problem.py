"""What the portfolio is asked and what it answers. Years are counted from 0."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from gridlife.engine.arrays import Flags, Floats, Ints

Resource = Literal["money", "hours"]
Progress = Callable[[float], None]
"""Called between solves with the share done, from 0 to 1. It cancels by raising."""

NOTHING = -1
"""In place of an option, a district or a deadline: there is none."""


@dataclass(frozen=True)
class Limits:
    """What may be used in each year. `inf` is no limit there, and `None` no limit at all."""

    money: Floats | None = None
    """By year."""
    hours: Floats | None = None
    district_money: Floats | None = None
    """By district and year."""
    district_hours: Floats | None = None

    def with_budget(self, factor: float) -> "Limits":
        """Every limit on money, the districts' too, times `factor`. Hours stay."""

        def scaled(limit: Floats | None) -> Floats | None:
            if limit is None:
                return None
            result = limit.astype(np.float64)
            result[np.isfinite(result)] *= factor
            return result

        return replace(self, money=scaled(self.money), district_money=scaled(self.district_money))


@dataclass(frozen=True)
class Problem:
    """Candidates, each with options of which at most one is chosen."""

    candidates: int
    """How many there are. A candidate may have no option."""
    candidate: Ints
    """By option: whose it is. Options may come in any order."""
    year: Ints
    """By option: when it starts. Deadlines and groups go by this year."""
    benefit: Floats
    """By option: against doing nothing."""
    money: Floats
    """By option and year: what it uses, never negative. Work may span several years."""
    hours: Floats
    limits: Limits
    district: Ints | None = None
    """By candidate, or `NOTHING`."""
    deadline: Ints | None = None
    """By candidate: the last year in which mandatory work may start; `NOTHING` if optional."""
    satisfies: Flags | None = None
    """By option: whether it counts as its candidate's mandatory work. By default all do."""
    groups: Sequence[Sequence[int]] = ()
    """Candidates that all start in the same year, or not at all. Overlapping groups are one."""
    locked: Ints | None = None
    """By candidate: the option that must be chosen, or `NOTHING`."""
    excluded: Flags | None = None
    """By option: must not be chosen."""


@dataclass(frozen=True)
class Plan:
    """A choice that keeps every limit and rule."""

    choice: Ints
    """By candidate: its option, or `NOTHING`."""
    benefit: float
    money: Floats
    """Used, by year."""
    hours: Floats
    district_money: Floats
    """Used, by district and year."""
    district_hours: Floats


@dataclass(frozen=True)
class Shortfall:
    """A limit that is too low, and by how much."""

    resource: Resource
    district: int | None
    """`None` is the whole grid."""
    year: int
    limit: float
    missing: float


@dataclass(frozen=True)
class Conflict:
    """Rules that contradict each other whatever the limits."""

    kind: Literal["no_option", "locked_option", "no_common_year"]
    """Mandatory work without an allowed option by its deadline; a locked option that is excluded
    or does not do the mandatory work; a group that must be done and has no year in common."""
    candidates: tuple[int, ...]


@dataclass(frozen=True)
class Solution:
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    """`optimal`: proven within the gap asked for. `feasible`: a plan with a wider gap.
    `infeasible`: proven that there is no plan. `unknown`: time ran out before a plan or a proof."""
    plan: Plan | None = None
    bound: float | None = None
    """No plan has a greater benefit."""
    gap: float | None = None
    """(bound - benefit) / max(|bound|, |benefit|)."""
    timed_out: bool = False
    """The time limit cut a step short, so another run may give another answer."""
    shortfalls: tuple[Shortfall, ...] = ()
    """Without a plan: raising all these limits makes room for the mandatory and locked work."""
    conflicts: tuple[Conflict, ...] = ()


@dataclass(frozen=True)
class CurvePoint:
    factor: float
    """On every limit on money."""
    solution: Solution


@dataclass(frozen=True)
class Outcome:
    solution: Solution
    curve: tuple[CurvePoint, ...] = ()
    """By rising factor. Benefit never falls along it, and the point at 1 is `solution`."""


@dataclass(frozen=True)
class Deferral:
    """A candidate that was left out, moved or given another alternative than its best."""

    candidate: int
    best: int
    """Its best option under the rules if there were no limits; in a group, in the group's best
    year."""
    chosen: int
    """Or `NOTHING`."""
    loss: float
    """Benefit of the best less that of the chosen. Negative only for a member of a group."""
    blocked_by: tuple[Shortfall, ...]
    """The limits that the best option (with its group) would break, the rest of the plan kept."""
