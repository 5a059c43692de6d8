"""Reading the log in an order that a follower can trust.

Transactions commit in another order than they begin, so a cursor over ids would skip the changes
of a slow one. A transaction is therefore given its position only once it is seen committed, by
one reader at a time. Nothing can later appear before a position that has been handed out.
"""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from sqlalchemy import case, func, select, true, update
from sqlalchemy.orm import Session

from gridlife.changes import tables
from gridlife.changes.tables import ChangeSet
from gridlife.kit.database import lock
from gridlife.kit.paging import read_cursor, write_cursor
from gridlife.kit.schemas import Schema


class Change(Schema):
    cursor: str
    """Reading from this cursor gives the changes after this one."""
    resource: str
    record_id: UUID
    action: Literal["created", "updated", "retired", "deleted"]
    before: dict[str, Any] | None
    """The old values of the fields that changed."""
    after: dict[str, Any] | None
    actor: str
    actor_id: str | None
    changed_at: datetime


def place_committed(session: Session) -> None:
    """Give positions to the transactions that have committed since the last call."""
    lock(session, "change feed")
    # Of two transactions that changed one record, the later one holds the later last change.
    last_change = (
        select(func.max(tables.Change.id))
        .where(tables.Change.change_set_id == ChangeSet.id)
        .scalar_subquery()
    )
    waiting = (
        select(ChangeSet.id, func.row_number().over(order_by=last_change).label("rank"))
        .where(ChangeSet.position.is_(None))
        .subquery()
    )
    end = session.scalar(select(func.max(ChangeSet.position))) or 0
    session.execute(
        update(ChangeSet).where(ChangeSet.id == waiting.c.id).values(position=waiting.c.rank + end),
        execution_options={"synchronize_session": False},
    )


def read(
    session: Session,
    cursor: str | None,
    limit: int,
    *,
    resources: Sequence[str] = (),
    hidden: Sequence[str] = (),
    record_id: UUID | None = None,
) -> list[Change]:
    position, last_id = read_cursor(cursor, int, int) if cursor else (0, 0)
    change = tables.Change
    sets = select(ChangeSet).where(ChangeSet.position >= position)
    changes = select(change).where(
        change.change_set_id == ChangeSet.id,
        change.id > case((ChangeSet.position == position, last_id), else_=0),
        change.resource.in_(resources) if resources else true(),
        change.resource.not_in(hidden),
    )
    if record_id is not None:
        changes = changes.where(change.record_id == record_id)
        sets = sets.where(
            ChangeSet.id.in_(select(change.change_set_id).where(change.record_id == record_id))
        )
    # Limited within each transaction too, since one import may hold millions of changes.
    first = changes.order_by(change.id).limit(limit).lateral()
    rows = sets.add_columns(first).join(first, true()).order_by(ChangeSet.position, first.c.id)
    return [
        Change(
            cursor=write_cursor([row.ChangeSet.position, row.id]),
            resource=row.resource,
            record_id=row.record_id,
            action=row.action,
            before=row.before,
            after=row.after,
            actor=row.ChangeSet.actor,
            actor_id=row.ChangeSet.actor_id,
            changed_at=row.ChangeSet.changed_at,
        )
        for row in session.execute(rows.limit(limit))
    ]
