"""What an analysis leaves open."""

from collections.abc import Collection, Iterator

from gridlife.kit.schemas import Notice
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.risk.matrices import ZONES, RiskMatrices, Zone
from gridlife.renewal.risk.notices import notice
from gridlife.renewal.risk.rows import RankedRow
from gridlife.renewal.risk.schemas import Hazard, Rating, RiskContent


def zone_of(hazard: Hazard, rating: Rating, matrices: RiskMatrices) -> Zone:
    """A rating outside the matrix, as after the matrix has shrunk, is red."""
    matrix, cell = matrices.of(hazard.dimension), (rating.probability, rating.consequence)
    return matrix.zone(*cell) if matrix.holds(*cell) else "red"


def rank_of(hazard: Hazard, rating: Rating, matrices: RiskMatrices) -> int:
    return ZONES.index(zone_of(hazard, rating, matrices))


def alternatives_named(content: RiskContent) -> list[str]:
    names = [rating.alternative for hazard in content.hazards for rating in hazard.after]
    names += [tree.alternative for tree in content.event_trees]
    names += [name for row in content.rcm for name in row.redesigned_by]
    return [name for name in dict.fromkeys(names) if name != BASELINE]


def outside_matrix(content: RiskContent, matrices: RiskMatrices) -> Iterator[Notice]:
    for index, hazard in enumerate(content.hazards):
        matrix = matrices.of(hazard.dimension)
        ratings = {"before": hazard.before} | {f"after[{i}]": r for i, r in enumerate(hazard.after)}
        for place, rating in ratings.items():
            if not matrix.holds(rating.probability, rating.consequence):
                yield notice(
                    "level_outside_matrix",
                    field=f"hazards[{index}].{place}",
                    hazard=hazard.name,
                    dimension=hazard.dimension,
                    probability=rating.probability,
                    consequence=rating.consequence,
                    rows=len(matrix.probability_levels),
                    columns=len(matrix.consequence_levels),
                )


def rows_not_followed_up(content: RiskContent, matrices: RiskMatrices) -> Iterator[Notice]:
    """Only hazards are rated per alternative, so a bad row that leads to none would go unseen."""
    rows: list[tuple[str, str, RankedRow]] = []
    rows += [("FMECA", f"{row.unit}: {row.failure_mode}", row) for row in content.fmeca]
    rows += [("HAZOP", f"{row.node}: {row.deviation}", row) for row in content.hazop]
    for sheet, name, row in rows:
        ranks = [rank_of(h, h.before, matrices) for h in content.hazards if h.name in row.hazards]
        if row.risk_rank and ZONES.index(row.risk_rank) > max(ranks, default=0):
            yield notice("row_not_followed_up", sheet=sheet, row=name, zone=row.risk_rank)


def doubtful_ratings(
    content: RiskContent, matrices: RiskMatrices, names: Collection[str]
) -> Iterator[Notice]:
    """Ratings that await review, and bad news that a misspelt name may be hiding."""
    for tree in content.event_trees:
        if tree.needs_review and tree.alternative in (BASELINE, *names):
            yield notice("tree_needs_review", alternative=tree.alternative)
    for hazard in content.hazards:
        for rating in hazard.after:
            about = {"hazard": hazard.name, "alternative": rating.alternative}
            worse = rank_of(hazard, rating, matrices) > rank_of(hazard, hazard.before, matrices)
            if rating.alternative in names:
                if rating.needs_review:
                    yield notice("rating_needs_review", dimension=hazard.dimension, **about)
            elif worse and names:
                yield notice("worse_rating_unused", **about)
