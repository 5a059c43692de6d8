"""Benefits from two analyses can be weighed against each other only if they are reckoned alike."""

from datetime import date
from typing import NamedTuple

from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.planning.portfolio.notices import notice

_DAYS_APART = 183


class Economics(NamedTuple):
    as_of: date
    first_year: int
    horizon_years: int
    discount_rate: float
    inflation: float


def compare(by_field: dict[str, Economics]) -> list[Notice]:
    """Refuses unequal economics, by the request's fields. Unequal days are only warned of."""
    warnings = []
    for field, own in list(by_field.items())[1:]:
        other, first = next(iter(by_field.items()))
        pairs = zip(Economics._fields[1:], own[1:], first[1:], strict=True)
        if differing := [(name, mine, theirs) for name, mine, theirs in pairs if mine != theirs]:
            has = ", ".join(f"{name} {mine:g}" for name, mine, _ in differing)
            needs = ", ".join(f"{name} {theirs:g}" for name, _, theirs in differing)
            raise Invalid(
                f"it has {has}, so its benefits cannot be weighed against those of {other}. Run "
                f"it again with {needs}.",
                code="different_footing",
                field=field,
            )
        if abs((own.as_of - first.as_of).days) > _DAYS_APART:
            early, late = sorted((own.as_of, first.as_of))
            warnings.append(notice("sources_of_different_days", early=str(early), late=str(late)))
    return warnings
