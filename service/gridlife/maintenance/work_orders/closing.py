"""Which deviations finished work puts right. The caller holds the lock on the line's deviations."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component
from gridlife.kit.schemas import Notice
from gridlife.maintenance.deviations import store as deviations
from gridlife.maintenance.deviations import triggers
from gridlife.maintenance.deviations.tables import OPEN, Deviation
from gridlife.maintenance.work_orders.notices import notice
from gridlife.maintenance.work_orders.schemas import RETIRING
from gridlife.maintenance.work_orders.tables import Task, WorkOrder
from gridlife.maintenance.work_orders.tasks import by_id

_ABOUT_THE_COMPONENT = ("grade", "grade_when_disconnected", "climbing_ban", "unwanted_component")
"""Triggers whose deviations go with the component. A tree on the line, say, does not."""


def close_deviations(
    session: Session,
    order: WorkOrder,
    tasks: list[Task],
    finished: list[Task],
    replaced: list[tuple[Task, Component, Component]],
) -> list[Notice]:
    """Close those whose tasks in this order are all done, and those of the retired components."""
    unfinished = {id for task in tasks if task.status == "open" for id in task.deviation_ids}
    answered = {id for task in finished for id in task.deviation_ids} - unfinished
    put_right: dict[UUID, datetime] = {}
    for task in tasks:
        if task.done_at:
            for id in answered.intersection(task.deviation_ids):
                put_right[id] = max(task.done_at, put_right.get(id, task.done_at))
    gone = {
        task.component_id: task.done_at
        for task in finished
        if task.kind in RETIRING and task.component_id and task.done_at
    }
    gone |= {old.id: task.done_at for task, old, _ in replaced if task.done_at}
    olds = by_id(session, Component, gone)
    new_ids = [task.new_component_id for task in tasks if task.new_component_id]

    warnings = []
    for each, moment, certain in _touched(session, order, olds, gone, new_ids):
        if certain and each.trigger in _ABOUT_THE_COMPONENT:
            put_right[each.id] = moment
        elif each.id not in put_right and each.id not in unfinished:
            warnings.append(notice("deviation_still_open", deviation_id=str(each.id)))

    places: set[triggers.Place] = {(old.line_id, old.pylon_id) for old in olds.values()}
    by_time: dict[datetime, list[Deviation]] = defaultdict(list)
    for each in deviations.locked(session, put_right, OPEN):
        by_time[put_right[each.id]].append(each)
        places.add((each.line_id, each.pylon_id))
    reason = f"Work order {order.external_id or order.id}"
    for moment, due in by_time.items():
        warnings += [
            notice("observed_after_work", deviation_id=str(each.id))
            for each in due
            if each.observed_at > moment
        ]
        triggers.rewind(session, due, moment)
        deviations.close(
            session, [each.id for each in due if each.observed_at <= moment], reason, moment
        )
    triggers.revisit(session, list(places))
    return warnings


def _touched(
    session: Session,
    order: WorkOrder,
    olds: dict[UUID, Component],
    gone: dict[UUID, datetime],
    new_ids: list[UUID],
) -> Iterator[tuple[Deviation, datetime, bool]]:
    """Open deviations where something was replaced, when, and whether they were surely about it.

    One that names only a pylon is about the components of its checkpoint's kind, at that pylon or
    along the line. If one of those was not replaced, it may be about that one.
    """
    if not gone:
        return
    is_open = select(Deviation).where(Deviation.status.in_(OPEN)).order_by(Deviation.id)
    for each in session.scalars(is_open.where(Deviation.component_id == among(list(gone)))).all():
        assert each.component_id is not None
        yield each, gone[each.component_id], True
    if order.line_id is None:
        return
    renewed = {
        (olds[id].kind, olds[id].pylon_id): gone[id] for id in sorted(gone, key=gone.__getitem__)
    }
    others = select(Component.kind, Component.pylon_id).where(
        Component.line_id == order.line_id,
        Component.kind.in_({kind for kind, _ in renewed}),
        Component.not_retired_by(max(gone.values())),
        Component.id.not_in(
            select(Component.id).where(Component.id == among([*new_ids, *gone])).correlate(None)
        ),
    )
    kept = {(kind, pylon_id) for kind, pylon_id in session.execute(others)}
    at_pylons = (
        is_open.add_columns(Checkpoint.kind)
        .join(Checkpoint, Checkpoint.code == Deviation.checkpoint)
        .where(Deviation.line_id == order.line_id, Deviation.component_id.is_(None))
    )
    for each, kind in session.execute(at_pylons).all():
        spots = {(kind, each.pylon_id), (kind, None)}
        if moments := [renewed[spot] for spot in spots if spot in renewed]:
            yield each, max(moments), kept.isdisjoint(spots)
