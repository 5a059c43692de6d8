"""The standard alternatives of a line, with the lifetime states that each takes out and puts in."""

from collections import Counter
from collections.abc import Mapping

from gridlife.kit.schemas import Notice
from gridlife.renewal.proposals.notices import NOTICES as OF_PROPOSALS
from gridlife.renewal.proposals.pricing import PriceList, Unpriced
from gridlife.renewal.proposals.standard import PricedScope, Successors, priced, scopes
from gridlife.renewal.screening.inputs import ScreeningWork
from gridlife.renewal.screening.notices import notice
from gridlife.renewal.screening.queries import Alike, CountedLine
from gridlife.renewal.screening.stock import LineStock


def standard_alternatives(
    line: CountedLine,
    stock: LineStock,
    prices: PriceList,
    successors: Successors,
    models: Mapping[tuple[str, str], int],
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
        removed, new = dict.fromkeys(stock.counts, 0), Counter[int]()
        for part, material, state in stock.modelled:
            if scope.takes(part):
                removed[state] += part.number
                successor = successors[part.kind, part.material] or material
                new[models[part.kind, successor]] += part.number
        found.append(
            ScreeningWork(
                name=scope.name,
                cost=price.cost,
                crew_hours=price.crew_hours,
                economic_life_years=price.economic_life_years,
                replaced_components=job.replaced,
                removes_grade_5=has_grade_5,
                removed=list(removed.values()),
                new_models=list(new),
                new_counts=list(new.values()),
            )
        )
    return found, [*notices, *([notice("priced_as_one_piece", count=guessed)] if guessed else [])]
