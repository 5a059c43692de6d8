from typing import Annotated, Literal
from uuid import UUID

from fastapi import Query

from gridlife.assets.change_feed import records
from gridlife.core.changes import feed
from gridlife.kit.database import commit
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.paging import Page, PageQuery
from gridlife.kit.roles import READERS, Role
from gridlife.kit.routing import CurrentCaller, Db, Routes
from gridlife.kit.schemas import Code

routes = Routes("Changes")

FOR_ADMINS = ("api_key", "user", "webhook")


class ChangeQuery(PageQuery):
    resource: list[Code] = []
    """Such as `line`, `pylon`, `component`, `observation` or `job`. May be repeated."""
    record_id: UUID | None = None
    start: Literal["beginning", "now"] = "beginning"
    """Where to start without a `cursor`. `now` gives no changes, only a `resume_cursor`."""
    include: Literal["record"] | None = None
    """Adds each record's present state."""


class ChangePage(Page[feed.Change]):
    resume_cursor: str
    """Never null. Store it once the page is handled, and pass it as `cursor` the next time."""


@routes.get("/changes", READERS)
def list_changes(
    query: Annotated[ChangeQuery, Query()], db: Db, caller: CurrentCaller
) -> ChangePage:
    """Who changed what and when, oldest first.

    A follower that reads on from each page's `resume_cursor` gets every change once.
    """
    if query.start == "now" and query.cursor is not None:
        raise Invalid("give either `start=now` or a `cursor`.", field="start")
    if query.resource and (strange := set(query.resource) - (known := feed.resources(db))):
        raise unknown("resource", min(strange), known, field="resource")
    end = feed.place_committed(db)
    commit(db)
    caught_up = feed.cursor_before(end + 1)
    changes = feed.read(
        db,
        caught_up if query.start == "now" else query.cursor,
        end,
        query.limit + 1,
        resources=query.resource,
        hidden=() if Role.admin in caller.roles else FOR_ADMINS,
        record_id=query.record_id,
    )
    shown = changes[: query.limit]
    records.attach(db, shown, whole=query.include == "record")
    more = shown[-1].cursor if len(changes) > len(shown) else None
    return ChangePage(items=shown, next_cursor=more, resume_cursor=more or caught_up)
