"""Lines ranked by condition, worst first."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.assets.condition.grid import tallies
from gridlife.assets.condition.notices import notice
from gridlife.assets.condition.schemas import ConditionRanking, Measure, RankedLine, RankingQuery
from gridlife.assets.condition.selection import line_filters, standing_lines
from gridlife.assets.condition.tally import Grading, Tally
from gridlife.assets.condition.weights import RANKING_WEIGHTS, misnamed
from gridlife.core.parameters.store import load
from gridlife.engine.arrays import Floats, finite
from gridlife.engine.condition import line_grade, score
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.paging import read_cursor, write_cursor
from gridlife.kit.schemas import Notice, ParameterChoice

UNMEASURED = 1.0
"""Lines are sorted by their negated measure, which is never above 0, so this comes last."""


def rank_lines(session: Session, query: RankingQuery) -> ConditionRanking:
    as_of = query.as_of or clock.today()
    last = _after(query)
    grading = Grading.load(session, query)
    choice = ParameterChoice(name=query.ranking_weights, version=query.ranking_weights_version)
    weights, version = load(session, RANKING_WEIGHTS, choice, "ranking_weights")
    points = weights.of(grading.kinds)

    filters = line_filters(session, query, query.municipality)
    lines = standing_lines(session, filters, as_of)
    found = tallies(session, as_of, list(lines) if filters else None)
    measures = {id: _measures(found[id], grading, points) for id in lines}
    order = sorted((_sort_key(measures[id][query.rank_by]), id) for id in lines)

    start = bisect_right(order, last) if last else 0
    shown = order[start : start + query.limit]
    more = start + len(shown) < len(order)
    return ConditionRanking(
        items=[
            RankedLine(
                **dict(grading.overview(found[id])) | measures[id] | lines[id],
                rank=None if key == UNMEASURED else bisect_left(order, (key,)) + 1,
            )
            for key, id in shown
        ],
        next_cursor=write_cursor([query.rank_by, *shown[-1]]) if more else None,
        lines=len(lines),
        as_of=as_of,
        parameters=[grading.version, version],
        warnings=[
            *grading.warnings,
            *misnamed(weights.weights, grading.kinds),
            *_gaps([found[id] for id in lines], sum(key == UNMEASURED for key, _ in order)),
        ],
    )


def _after(query: RankingQuery) -> tuple[float, UUID] | None:
    if query.cursor is None:
        return None
    rank_by, key, id = read_cursor(query.cursor, Measure, float, UUID)
    if rank_by != query.rank_by:
        raise Invalid(f"it is of a ranking by {rank_by}.", code="invalid_cursor", field="cursor")
    return key, id


def _sort_key(measure: float | None) -> float:
    """Rounded, so that equal sums rank equal in whatever order their terms were added."""
    return UNMEASURED if measure is None else -float(f"{measure:.12g}")


def _measures(tally: Tally, grading: Grading, points: Floats) -> dict[str, float | None]:
    counts = grading.array(tally.grades)
    total = float(score(counts, points)) if tally.grades else None

    def per(pylons: int) -> float | None:
        return total / pylons if pylons and total is not None else None

    return {
        "score": total,
        "score_per_pylon": per(tally.pylons),
        "score_per_graded_pylon": per(tally.graded_pylons),
        "mean_grade": finite(line_grade(counts, grading.weights)),
    }


def _gaps(lines: list[Tally], unranked: int) -> Iterator[Notice]:
    if unranked:
        yield notice("unranked_lines", count=unranked)
    if partly := sum(1 for line in lines if line.grades and line.graded_pylons < line.pylons):
        yield notice("partly_graded_lines", count=partly)
