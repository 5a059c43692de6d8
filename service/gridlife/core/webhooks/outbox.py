"""From committed transactions to deliveries.

The change log is the outbox: each webhook follows it as a NIS would, and moves on in the same
transaction that makes its deliveries. What never committed is never seen, and nothing twice.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from sqlalchemy import delete, func, insert, select, update
from sqlalchemy.orm import Session

from gridlife.core.changes import feed
from gridlife.core.changes.tables import Change, ChangeSet
from gridlife.core.jobs.tables import Job
from gridlife.core.webhooks.events import EventType, matches
from gridlife.core.webhooks.tables import Delivery, Emitted, Place, Webhook
from gridlife.kit.database import transaction
from gridlife.kit.tables import Json

KEPT_FOR = timedelta(days=30)
_TRANSACTIONS_AT_A_TIME = 1000

_JOB_ENDS = {
    "succeeded": EventType(
        name="job.succeeded", summary="A job has ended, and its result can be read."
    ),
    "failed": EventType(name="job.failed", summary="A job has failed, and changed nothing."),
    "cancelled": EventType(
        name="job.cancelled", summary="A job was cancelled, and changed nothing."
    ),
}
_REGISTER = EventType(
    name="register.changed", summary="One request or job changed lines, pylons or components."
)
_OBSERVATIONS = EventType(
    name="observations.changed", summary="One request or job stored or reviewed grades."
)
CHANGE_EVENTS = [*_JOB_ENDS.values(), _REGISTER, _OBSERVATIONS]
_TOLD_AS = dict.fromkeys(["line", "pylon", "component"], _REGISTER) | {"observation": _OBSERVATIONS}

_Event = tuple[int, str, Json]
"""Its transaction's id, its type and its data."""


def delivery_of(webhook_id: UUID, event_type: str, moment: datetime, data: Json) -> dict[str, Any]:
    payload = {"type": event_type, "timestamp": moment, "data": data}
    return {"webhook_id": webhook_id, "event_type": event_type, "payload": payload}


def _summaries(session: Session, sets: dict[int, ChangeSet]) -> Iterator[_Event]:
    """One event for a transaction, however many records it changed."""
    group = (Change.change_set_id, Change.resource, Change.action)
    counted = select(*group, func.count()).where(
        Change.change_set_id.in_(sets), Change.resource.in_(_TOLD_AS)
    )
    counts: dict[tuple[int, str], Json] = defaultdict(lambda: defaultdict(dict))
    for set_id, resource, action, count in session.execute(counted.group_by(*group)):
        counts[set_id, _TOLD_AS[resource].name][resource][action] = count
    for (set_id, name), changed in counts.items():
        cursor = feed.cursor_before(sets[set_id].position or 0)
        yield set_id, name, {"counts": changed, "cursor": cursor, "actor": sets[set_id].actor}


def _job_ends(session: Session, sets: dict[int, ChangeSet]) -> Iterator[_Event]:
    ends = (
        select(Change.change_set_id, Job)
        .join(Job, Job.id == Change.record_id)
        .where(
            Change.change_set_id.in_(sets),
            Change.resource == "job",
            Change.after["status"].astext.in_(_JOB_ENDS),
        )
    )
    shown = ("id", "kind", "status", "error", "created_by", "finished_at")
    for set_id, job in session.execute(ends):
        yield set_id, _JOB_ENDS[job.status].name, {name: getattr(job, name) for name in shown}


def _emitted(session: Session, sets: dict[int, ChangeSet]) -> Iterator[_Event]:
    emitted = select(Emitted).where(Emitted.change_set_id.in_(sets)).order_by(Emitted.id)
    return ((event.change_set_id, event.type, event.data) for event in session.scalars(emitted))


def _deliveries(
    session: Session, sets: dict[int, ChangeSet], followers: Sequence[tuple[Webhook, int]]
) -> Iterator[dict[str, Any]]:
    events = [*_summaries(session, sets), *_emitted(session, sets), *_job_ends(session, sets)]
    for set_id, name, data in sorted(events, key=lambda event: sets[event[0]].position or 0):
        moment = data["finished_at"] if name.startswith("job.") else sets[set_id].changed_at
        for webhook, place in followers:
            if place < (sets[set_id].position or 0) and matches(webhook.event_types, name):
                yield delivery_of(webhook.id, name, moment, data)


def make_deliveries(session: Session) -> None:
    if session.scalar(select(Place.webhook_id).limit(1)) is None:
        return
    with transaction() as placing:
        end = feed.place_committed(placing)
    behind = select(Webhook, Place.position).join(Place).where(Place.position < end)
    # The lock keeps a webhook from being deleted meanwhile.
    locked = behind.with_for_update(read=True, key_share=True, of=Webhook)
    followers = [(webhook, place) for webhook, place in session.execute(locked)]
    if not followers:
        return
    start = min(place for _, place in followers)
    # Counted in rows, since a restore leaves a gap in the positions.
    ahead = select(ChangeSet).where(ChangeSet.position.between(start + 1, end))
    new = session.scalars(ahead.order_by(ChangeSet.position).limit(_TRANSACTIONS_AT_A_TIME)).all()
    end = max(each.position or 0 for each in new)
    if deliveries := list(_deliveries(session, {each.id: each for each in new}, followers)):
        session.execute(insert(Delivery), deliveries)
    moved = Place.webhook_id.in_([webhook.id for webhook, place in followers if place < end])
    session.execute(update(Place).where(moved).values(position=end))


def forget_old_events(session: Session) -> None:
    long_ago = func.now() - KEPT_FOR
    session.execute(
        delete(Delivery).where(Delivery.status != "pending", Delivery.created_at < long_ago)
    )
    passed = func.coalesce(select(func.min(Place.position)).scalar_subquery(), ChangeSet.position)
    session.execute(
        delete(Emitted).where(Emitted.change_set_id == ChangeSet.id, ChangeSet.position <= passed),
        execution_options={"synchronize_session": False},
    )
