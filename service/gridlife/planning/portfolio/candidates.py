"""What a source of candidates gives. A new source is a function that returns a `Source`."""

import dataclasses
from collections.abc import Callable, Collection
from dataclasses import dataclass

from sqlalchemy.orm import Session

from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.planning.portfolio.comparability import Economics
from gridlife.planning.portfolio.inputs import PortfolioSubject, Why
from gridlife.planning.portfolio.request import MAX_CANDIDATES, MAX_OPTIONS, PortfolioRequest


@dataclass(frozen=True)
class Requirement:
    """That a candidate gets one of the options `names`, or any, by the deadline."""

    id: str
    why: Why
    field: str
    """Where the request asks for it."""
    reason: str | None = None
    deadline_year: int | None = None
    names: Collection[str] | None = None


@dataclass
class Source:
    """Candidates with options in the plan's years only, and risks from its first to its last."""

    field: str
    """The request's field that names the source."""
    candidates: list[PortfolioSubject]
    currency: str | None = None
    economics: Economics | None = None
    """How its benefits are reckoned, if that is known."""
    requirements: list[Requirement] = dataclasses.field(default_factory=list)
    warnings: list[Notice] = dataclasses.field(default_factory=list)
    parameters: list[ParameterVersion] = dataclasses.field(default_factory=list)


SourceReader = Callable[[Session, PortfolioRequest], Source | None]
"""Returns nothing where the request does not use it."""


def refuse_too_large(candidates: int, options: int, field: str) -> None:
    if candidates > MAX_CANDIDATES or options > MAX_OPTIONS:
        raise Invalid(
            f"there are {candidates:,} candidates with {options:,} options, and at most "
            f"{MAX_CANDIDATES:,} with {MAX_OPTIONS:,} can be planned at once. Plan fewer years, or "
            "one district at a time.",
            code="portfolio_too_large",
            field=field,
        )


def start_years(
    years: list[int], starts: list[int], last_known: int, *, source: str, again: str, code: str
) -> list[int]:
    """Those of the plan's years in which a source starts work. It must know the risk in all."""
    usable = [year for year in years if year in starts]
    if not usable or years[0] < starts[0] or years[-1] > last_known:
        raise Invalid(
            f"they run from {years[0]} to {years[-1]}, but the {source} starts work from "
            f"{starts[0]} to {starts[-1]} and knows the risk until {last_known}. Change the "
            f"years, or {again} again.",
            code=code,
            field="limits",
        )
    return usable
