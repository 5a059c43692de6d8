from typing import Annotated
from uuid import UUID

from fastapi import Query

from gridlife.condition.line import LineCondition, line_condition
from gridlife.kit import clock
from gridlife.kit.roles import READERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.schemas import Day, Schema
from gridlife.kit.tables import fetch
from gridlife.register.tables import Line

routes = Routes("Condition")


class ConditionQuery(Schema):
    as_of: Day | None = None
    """The condition as it was at the end of this day; today if absent."""


@routes.get("/lines/{id}/condition", READERS)
def get_line_condition(
    id: UUID, query: Annotated[ConditionQuery, Query()], db: Db
) -> LineCondition:
    """The line's grade, from the latest observation of each component."""
    return line_condition(db, fetch(db, Line, id).id, query.as_of or clock.today())
