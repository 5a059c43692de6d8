"""The tasks that carry out a chosen alternative."""

from collections import defaultdict
from collections.abc import Container
from typing import TypeVar
from uuid import UUID

from sqlalchemy import func, select
from sqlalchemy.orm import Session, aliased

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Pylon
from gridlife.kit.errors import Conflict
from gridlife.kit.schemas import Notice
from gridlife.maintenance.deviations import store as deviations
from gridlife.maintenance.deviations.tables import OPEN
from gridlife.maintenance.work_orders.schemas import MOST_TASKS, NewTask
from gridlife.maintenance.work_orders.tasks import by_id
from gridlife.renewal.decisions.choice import Choice
from gridlife.renewal.decisions.notices import notice
from gridlife.renewal.proposals.schemas import RepairedComponent, ReplacedComponent

_MOST_DEVIATIONS = 100

Part = TypeVar("Part", bound=ReplacedComponent)


def tasks_for(
    session: Session, line_id: UUID, choice: Choice, by: str
) -> tuple[list[NewTask], list[Notice]]:
    """`by` names what calls for the work, for the deviations that it accepts."""
    standing = _still_on(
        session, line_id, _successors(session, choice.replaced, choice.with_successors)
    )
    taken = {each.component_id for each in choice.removed}
    removed = _still_on(session, line_id, _successors(session, choice.removed, taken))
    repaired = _still_on(
        session, line_id, _successors(session, choice.repaired, choice.with_successors)
    )
    answered = _accept_deviations(session, line_id, [*standing, *removed, *repaired], by)
    tasks = [_replacement(each, answered.get(each.component_id, [])) for each in standing]
    tasks += [_removal(each, answered.get(each.component_id, [])) for each in removed]
    tasks += [_repair(each, answered.get(each.component_id, [])) for each in repaired]
    others = [f"Build and register: {n.kind} of {n.material} × {n.count}." for n in choice.added]
    others += [f"Carry out “{name}”." for name in choice.other_work]
    tasks += [NewTask(kind="other", description=each) for each in others]
    if choice.operation_changes or not tasks:
        changes = ", ".join(choice.operation_changes)
        description = f"Carry out “{choice.name}”." + f" It changes: {changes}." * bool(changes)
        tasks.append(NewTask(kind="other", description=description))
    if len(tasks) > MOST_TASKS:
        raise Conflict(
            f"A work order holds at most {MOST_TASKS:,} tasks. Sign with a plan_item instead.",
            code="too_many_tasks",
        )
    gone = len(choice.replaced) - len(standing)
    warnings = [notice("replaced_since", count=gone)] if gone else []
    return tasks, warnings + [notice("added_not_registered")] * bool(choice.added)


def _successors(
    session: Session, parts: list[Part], followed: Container[UUID | None]
) -> list[Part]:
    """The parts, with what now stands in the place of each of the `followed` components."""
    ids = [p.component_id for p in parts if p.component_id and p.component_id in followed]
    if not ids:
        return parts
    old = aliased(Component)
    same_place = Component.succession() == func.coalesce(old.original_id, old.id)
    rows = select(old.id, Component.id).join_from(old, Component, same_place)
    rows = rows.where(old.id == among(ids), Component.retired_at.is_(None))
    now: dict[UUID | None, UUID] = dict(session.execute(rows).all())
    return [
        part.model_copy(update={"component_id": now.get(part.component_id, part.component_id)})
        for part in parts
    ]


def _repair(part: RepairedComponent, deviation_ids: list[UUID]) -> NewTask:
    return NewTask(
        kind="repair",
        component_id=part.component_id,
        pylon_id=None if part.component_id else part.pylon_id,
        deviation_ids=deviation_ids[:_MOST_DEVIATIONS],
        description=f"Repair the {part.kind} to grade {part.to_grade}, and grade it again.",
    )


def _removal(old: ReplacedComponent, deviation_ids: list[UUID]) -> NewTask:
    if old.component_id is None:
        description = f"Remove the {old.kind}. The register does not have it."
        return NewTask(kind="other", pylon_id=old.pylon_id, description=description)
    answered = deviation_ids[:_MOST_DEVIATIONS]
    return NewTask(kind="remove", component_id=old.component_id, deviation_ids=answered)


def _replacement(old: ReplacedComponent, deviation_ids: list[UUID]) -> NewTask:
    if old.component_id is None:
        new = f" with one of {old.new_material}" if old.new_material else ""
        description = f"Replace the {old.kind}{new}. The register does not have it."
        return NewTask(kind="other", pylon_id=old.pylon_id, description=description)
    return NewTask(
        kind="replace",
        component_id=old.component_id,
        material=old.new_material,
        deviation_ids=deviation_ids[:_MOST_DEVIATIONS],
    )


def _still_on(session: Session, line_id: UUID, replaced: list[Part]) -> list[Part]:
    places: list[Component | Pylon] = [
        *by_id(session, Component, (each.component_id for each in replaced)).values(),
        *by_id(session, Pylon, (each.pylon_id for each in replaced)).values(),
    ]
    here = {row.id for row in places if row.line_id == line_id and row.retired_at is None}
    return [each for each in replaced if (each.component_id or each.pylon_id) in here]


def _accept_deviations(
    session: Session, line_id: UUID, replaced: list[ReplacedComponent], by: str
) -> dict[UUID | None, list[UUID]]:
    """By component, the deviations that replacing it answers. A danger may outlive it."""
    deviations.lock_lines(session, [line_id])
    components = {each.component_id for each in replaced} - {None}
    ids = [
        deviation.id
        for deviation in deviations.open_on(session, [line_id])
        if deviation.component_id in components and deviation.trigger != "danger_to_public"
    ]
    deviations.accept(session, ids, f"The {by} calls for work on the component.")
    found: dict[UUID | None, list[UUID]] = defaultdict(list)
    for deviation in deviations.locked(session, ids, OPEN):
        found[deviation.component_id].append(deviation.id)
    return found
