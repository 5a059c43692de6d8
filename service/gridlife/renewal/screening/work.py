"""The standard alternatives of a line, scoped and priced as its proposals are, but from counts."""

from collections import Counter
from collections.abc import Mapping

from gridlife.kit.schemas import Notice
from gridlife.renewal.proposals.pricing import PriceList, Unpriced, Work
from gridlife.renewal.proposals.proposing import Scope, Successors, scopes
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
    for scope in scopes({part.kind for part in parts}, prices):
        replaced = sum(part.number for part in parts if _takes(scope, part))
        if not replaced:
            continue
        singly = _priced_singly(scope, line)
        work = [_work(part, successors) for part in singly]
        try:
            price = (
                prices.renewal(line.length_km, work) if scope.per_km else prices.replacement(work)
            )
        except Unpriced as error:
            notices.append(
                notice("not_priced", alternative=scope.name, reason=error.notice.message)
            )
            continue
        if found and (found[-1].replaced_components, found[-1].cost) == (replaced, price.cost):
            continue
        guessed = max(guessed, sum(part.number for part in singly if part.quantity is None))
        removed, new = dict.fromkeys(stock.counts, 0), Counter[int]()
        for part, material, state in stock.modelled:
            if _takes(scope, part):
                removed[state] += part.number
                successor = successors[part.kind, part.material] or material
                new[models[part.kind, successor]] += part.number
        found.append(
            ScreeningWork(
                name=scope.name,
                cost=price.cost,
                crew_hours=price.crew_hours,
                economic_life_years=price.economic_life_years,
                replaced_components=replaced,
                removes_grade_5=has_grade_5,
                removed=list(removed.values()),
                new_models=list(new),
                new_counts=list(new.values()),
            )
        )
    return found, [*notices, *([notice("priced_as_one_piece", count=guessed)] if guessed else [])]


def _takes(scope: Scope, part: Alike) -> bool:
    return (part.grade or 0) >= scope.min_grades[part.kind]


def _work(part: Alike, successors: Successors) -> Work:
    material = successors[part.kind, part.material] or part.material
    counted = part.quantity is None and part.unit == "piece"
    return Work(part.kind, material, part.number if counted else part.quantity, part.unit)


def _priced_singly(scope: Scope, line: CountedLine) -> list[Alike]:
    """Leaves out what a new line includes, and spans of a conductor that is replaced whole."""
    along = [part for part in line.components if not part.on_pylon and part.unit != "piece"]
    whole = {part.kind for part in along} - {part.kind for part in along if not _takes(scope, part)}
    parts = line.components + [part for part in line.unregistered if part.kind not in whole]
    return [part for part in parts if part.kind not in scope.per_km and _takes(scope, part)]
