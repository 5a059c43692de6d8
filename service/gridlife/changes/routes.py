from typing import Annotated
from uuid import UUID

from fastapi import Query

from gridlife.changes import feed
from gridlife.kit.database import commit
from gridlife.kit.paging import Page, PageQuery
from gridlife.kit.roles import READERS, Role
from gridlife.kit.routing import Db, Routes, Who
from gridlife.kit.schemas import Code

routes = Routes("Changes")

FOR_ADMINS = ("api_key",)


class ChangeQuery(PageQuery):
    resource: list[Code] = []
    """Such as `line`, `pylon`, `component`, `observation` or `job`. May be repeated."""
    record_id: UUID | None = None


@routes.get("/changes", READERS)
def list_changes(query: Annotated[ChangeQuery, Query()], db: Db, caller: Who) -> Page[feed.Change]:
    """Who changed what and when, oldest first.

    To follow it, keep the `cursor` of the last change that you handled and read from there.
    """
    feed.place_committed(db)
    commit(db)
    changes = feed.read(
        db,
        query.cursor,
        query.limit + 1,
        resources=query.resource,
        hidden=() if Role.admin in caller.roles else FOR_ADMINS,
        record_id=query.record_id,
    )
    shown = changes[: query.limit]
    return Page(items=shown, next_cursor=shown[-1].cursor if len(changes) > len(shown) else None)
