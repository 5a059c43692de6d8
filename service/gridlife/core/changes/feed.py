"""Reading the log in an order that a follower can trust.

Transactions commit in another order than they begin, so a cursor over ids would skip the changes
of a slow one. A transaction is therefore given its position only once it is seen committed, by
one reader at a time. Nothing can later appear before a position that has been handed out.
"""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import Field
from sqlalchemy import case, func, insert, select, text, true, update
from sqlalchemy.orm import Session

from gridlife.core.changes import tables
from gridlife.core.changes.tables import ChangeSet
from gridlife.kit import clock
from gridlife.kit.database import actor_of, lock
from gridlife.kit.errors import Invalid
from gridlife.kit.paging import read_cursor, write_cursor
from gridlife.kit.schemas import Schema

_Number = Annotated[int, Field(ge=0, lt=2**63)]
_LAST_AND_WAITING = select(
    select(func.coalesce(func.max(ChangeSet.position), 0)).scalar_subquery(),
    select(ChangeSet.id).where(ChangeSet.position.is_(None)).exists(),
)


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
    external_id: str | None = None
    """The record's present external id, if it is a line, a pylon or a component."""
    record: dict[str, Any] | None = None
    """With `include=record`: the asset or observation as it is now, which may be later than this
    change, and the external ids of the line, pylon and component that it belongs to."""


def cursor_before(position: int) -> str:
    """Reads from the first change of the transaction at `position`."""
    return write_cursor([position, 0])


def place_committed(session: Session) -> int:
    """Give positions to the transactions that have committed since the last call.

    Returns the last position. Commit soon, since other readers wait until then.
    """
    last, any_waiting = session.execute(_LAST_AND_WAITING).one()
    if not any_waiting:  # What another reader is placing still counts as waiting.
        return int(last)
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
    return session.scalar(select(func.max(ChangeSet.position))) or 0


def mark_restore(session: Session) -> None:
    """Skip the positions that the lost database may have handed out after its backup.

    Otherwise they would be given again, and a follower who holds one would miss changes without
    knowing. No feed moves faster than the clock's microseconds.
    """
    end = session.scalar(select(func.max(ChangeSet.position))) or 0
    position = max(end + 1, int(clock.now().timestamp() * 1e6))
    session.execute(insert(ChangeSet).values(position=position, actor=actor_of(session)))


def _is_in_feed(session: Session, position: int, last_id: int) -> bool:
    """A cursor lies within a transaction, or else right after one."""
    known = position if last_id else position - 1
    return known <= 0 or bool(session.scalar(select(ChangeSet.id).filter_by(position=known)))


def read(
    session: Session,
    cursor: str | None,
    end: int,
    limit: int,
    *,
    resources: Sequence[str] = (),
    hidden: Sequence[str] = (),
    record_id: UUID | None = None,
) -> list[Change]:
    """The changes after `cursor`, in transactions up to the position `end`."""
    position, last_id = read_cursor(cursor, _Number, _Number) if cursor else (0, 0)
    if position > end + 1 or not _is_in_feed(session, position, last_id):
        raise Invalid(
            "it is not in this feed, so it is from another database or later than a restored "
            "backup. Start again with `start=now` and a full export.",
            code="cursor_ahead",
            field="cursor",
        )
    if record_id is None:
        # Statistics never know of an import that has just committed, and would have all its
        # changes sorted for every page instead of read in the order of the index.
        session.execute(select(func.set_config("enable_sort", "off", True)))
    change = tables.Change
    sets = select(ChangeSet.position, ChangeSet.actor, ChangeSet.actor_id, ChangeSet.changed_at)
    sets = sets.where(ChangeSet.position.between(position, end))
    changes = select(
        change.id, change.resource, change.record_id, change.action, change.before, change.after
    ).where(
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
    result = session.connection().execute(rows.limit(limit))
    names, found = list(result.keys()), []
    for row in result.all():
        fields = dict(zip(names, row, strict=True))
        cursor = write_cursor([fields.pop("position"), fields.pop("id")])
        found.append(Change(cursor=cursor, **fields))
    return found


def resources(session: Session) -> set[str]:
    """The names that `track_changes` has been called with."""
    arguments = text("SELECT tgargs FROM pg_trigger WHERE tgfoid = 'log_changes'::regproc")
    return {given.split(b"\0")[0].decode() for given in session.scalars(arguments)}
