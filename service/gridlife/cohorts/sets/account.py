"""Books every component once: in a cohort, or under the reason why it is in none."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Row

from gridlife.cohorts.sets.schemas import Cohort
from gridlife.cohorts.sets.sorting import OUTSIDE, RETIRED
from gridlife.cohorts.sets.stock_schemas import (
    DroppedStock,
    StockAccount,
    StockAmount,
    UnmatchedStock,
)
from gridlife.kit.errors import Invalid

METRES = {"m": 1.0, "km": 1000.0}

Group = Row[*tuple[Any, ...]]
"""Has left_out, position, kind, material, unit, components and quantity."""


@dataclass(frozen=True)
class Account:
    members: list[list[Group]]
    """For each cohort, in the set's order."""
    unmatched: list[UnmatchedStock]
    dropped: list[DroppedStock]
    totals: StockAccount


def converted(quantity: float, unit: str, to: str) -> float:
    return quantity if unit == to else quantity * METRES[unit] / METRES[to]


def book(cohorts: Sequence[Cohort], groups: Sequence[Group]) -> Account:
    """Raises `Invalid` if a cohort would mix pieces and length."""
    members: list[list[Group]] = [[] for _ in cohorts]
    unmatched: dict[tuple[str, str], list[Group]] = defaultdict(list)
    dropped: dict[tuple[Any, int], list[Group]] = defaultdict(list)
    parts: dict[str, list[Group]] = {name: [] for name in StockAccount.model_fields}
    for group in groups:
        if group.left_out in (OUTSIDE, RETIRED):
            part = group.left_out
        elif group.left_out is not None:
            part = "dropped"
            dropped[group.left_out, -1 if group.position is None else group.position].append(group)
        elif group.position is None:
            part = "unmatched"
            unmatched[group.kind, group.material or ""].append(group)
        else:
            part = "in_cohorts"
            members[group.position].append(group)
        parts[part].append(group)
    parts["register_total"] = list(groups)
    for cohort, own in zip(cohorts, members, strict=True):
        _refuse_mixed(cohort, own)
    return Account(
        members,
        [
            UnmatchedStock(kind=kind, material=material or None, **_sum(unmatched[kind, material]))
            for kind, material in sorted(unmatched)
        ],
        [
            DroppedStock(
                reason=reason,
                cohort=cohorts[position].name if position >= 0 else None,
                **_sum(dropped[reason, position]),
            )
            for reason, position in sorted(dropped)
        ],
        StockAccount(**{name: StockAmount(**_sum(own)) for name, own in parts.items()}),
    )


def _sum(groups: Iterable[Group]) -> dict[str, Any]:
    count, pieces, length_m = 0, 0.0, 0.0
    for group in groups:
        count += group.components
        if group.unit in METRES:
            length_m += group.quantity * METRES[group.unit]
        else:
            pieces += group.quantity
    return {"count": count, "pieces": pieces, "length_m": length_m}


def _refuse_mixed(cohort: Cohort, groups: Sequence[Group]) -> None:
    if unlike := [group for group in groups if (group.unit in METRES) != (cohort.unit in METRES)]:
        raise Invalid(
            f"Cohort {cohort.name!r} has the unit {cohort.unit}, but its rules take "
            f"{sum(group.components for group in unlike)} components "
            f"({', '.join(sorted({group.kind for group in unlike}))}) that are "
            f"{'counted in pieces' if cohort.unit in METRES else 'measured in length'}. "
            "Pieces and length cannot be added: narrow its rules, or correct the units.",
            code="mixed_units",
        )
