from typing import Annotated
from uuid import UUID

from fastapi import Query

from gridlife.assets.condition.line import line_condition, line_stretches
from gridlife.assets.condition.ranking import rank_lines
from gridlife.assets.condition.schemas import (
    ConditionQuery,
    ConditionRanking,
    LineCondition,
    LineStretches,
    LineTrend,
    RankingQuery,
    StretchesQuery,
    TrendQuery,
)
from gridlife.assets.condition.trend import line_trend
from gridlife.assets.register.tables import Line
from gridlife.kit.roles import READERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.tables import fetch

routes = Routes("Condition")


@routes.get("/lines/{id}/condition", READERS)
def get_line_condition(
    id: UUID, query: Annotated[ConditionQuery, Query()], db: Db
) -> LineCondition:
    """The grade of a line or a range of its pylons, from each component's latest observation."""
    return line_condition(db, fetch(db, Line, id).id, query)


@routes.get("/lines/{id}/condition/stretches", READERS)
def get_line_stretches(
    id: UUID, query: Annotated[StretchesQuery, Query()], db: Db
) -> LineStretches:
    """The line cut into stretches, so that a good line cannot mask a bad stretch."""
    return line_stretches(db, fetch(db, Line, id).id, query)


@routes.get("/lines/{id}/condition/trend", READERS)
def get_line_trend(id: UUID, query: Annotated[TrendQuery, Query()], db: Db) -> LineTrend:
    """How the grades changed between inspections, with and without replaced components."""
    return line_trend(db, fetch(db, Line, id).id, query)


@routes.get("/condition/ranking", READERS)
def rank_lines_by_condition(query: Annotated[RankingQuery, Query()], db: Db) -> ConditionRanking:
    """Lines by condition, worst first, in total or per pylon."""
    return rank_lines(db, query)
