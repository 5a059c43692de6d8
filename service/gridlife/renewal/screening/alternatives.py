"""The standard alternatives of a line, priced."""

from collections.abc import Callable
from typing import Any

from gridlife.kit.schemas import Notice
from gridlife.renewal.proposals.notices import NOTICES as OF_PROPOSALS
from gridlife.renewal.proposals.pricing import PriceList, Unpriced
from gridlife.renewal.proposals.standard import PricedScope, Scope, Successors, priced, scopes
from gridlife.renewal.screening.inputs import ScreeningWork
from gridlife.renewal.screening.notices import notice
from gridlife.renewal.screening.queries import Alike, CountedLine


def standard_alternatives(
    line: CountedLine,
    prices: PriceList,
    successors: Successors,
    effects: Callable[[Scope], dict[str, Any]],
) -> tuple[list[ScreeningWork], list[Notice]]:
    """Those that replace something and differ from the one before, and what their prices lack."""
    parts = line.components + line.unregistered
    found: list[ScreeningWork] = []
    notices, guessed, has_grade_5 = [], 0, line.grade_5_count > 0
    last: PricedScope[Alike] | None = None
    for scope in scopes({part.kind for part in parts}, prices):
        try:
            job = priced(
                scope, line.components, line.unregistered, line.length_km, successors, prices
            )
        except Unpriced as error:
            reason = error.notice.message
            notices.append(OF_PROPOSALS.notice("not_priced", alternative=scope.name, reason=reason))
            continue
        if job is None or (last and job.repeats(last)):
            continue
        last, price, guessed = job, job.price, max(guessed, job.without_quantity)
        found.append(
            ScreeningWork(
                name=scope.name,
                cost=price.cost,
                crew_hours=price.crew_hours,
                economic_life_years=price.economic_life_years,
                replaced_components=job.replaced,
                removes_grade_5=has_grade_5,
                **effects(scope),
            )
        )
    return found, [*notices, *([notice("priced_as_one_piece", count=guessed)] if guessed else [])]
