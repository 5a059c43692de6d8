"""A row of many pieces is many assets, for the analyses that count or draw them one by one."""

from collections.abc import Sequence
from typing import TypeVar

from gridlife.kit.errors import Invalid

_NAMES = {"piece", "pieces", "pc", "pcs", "stk", "stykk"}

Row = TypeVar("Row")


def in_pieces(unit: str | None) -> bool:
    """Inline assets name their unit freely."""
    return (unit or "").strip(" .").lower() in _NAMES


def singly(
    rows: Sequence[tuple[Row, float]], unit: str | None, most: int, *, owner: str, field: str
) -> list[tuple[Row, float]]:
    """Rows with their quantities, as single assets with theirs. A length is one asset.

    The total quantity is kept, also where it is not whole. Over `most` assets are refused.
    """
    split = in_pieces(unit)
    counts = [max(1, round(quantity)) if split else 1 for _, quantity in rows]
    if (total := sum(counts)) > most:
        raise Invalid(
            f"{owner} has {total:,} assets{', counting every piece' if split else ''}, and "
            f"{most:,} is the most. Divide or narrow it.",
            code="too_many_assets",
            field=field,
        )
    single: list[tuple[Row, float]] = []
    for (row, quantity), count in zip(rows, counts, strict=True):
        single += [(row, quantity / count)] * count
    return single
