from collections import Counter
from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Line
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import Conflict, Invalid
from gridlife.kit.notices import Catalogue, Message
from gridlife.kit.paging import Page, PageQuery, equal_to, page
from gridlife.kit.roles import EDITORS, FIELD_WORKERS, PLANNERS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.tables import fetch, fetch_to_change
from gridlife.maintenance.deviations import store, tables, triggers
from gridlife.maintenance.deviations.rules import DEVIATION_TRIGGERS
from gridlife.maintenance.deviations.schemas import (
    Deviation,
    DeviationAcceptance,
    DeviationClosing,
    DeviationQuery,
    DeviationReason,
    NewDeviation,
    TriggerOutcome,
    TriggerRun,
)

routes = Routes("Deviations")

_FILTERS = sorted(DeviationQuery.model_fields.keys() - PageQuery.model_fields.keys() - {"open"})

NOTICES = Catalogue(
    {
        "trigger_off": Message(
            "critical", "`grade_when_disconnected` is off, so the disconnection raises nothing."
        ),
    }
)


@routes.create("/deviations", FIELD_WORKERS)
def raise_deviation(body: NewDeviation, db: Db) -> Deviation:
    """Raise a deviation by hand. Sent again with the same `id`, it gives the stored one."""
    return Deviation.model_validate(store.raise_by_hand(db, body))


@routes.get("/deviations", READERS)
def list_deviations(query: Annotated[DeviationQuery, Query()], db: Db) -> Page[Deviation]:
    """Deviations, filtered by place, trigger, severity or status."""
    rows = select(tables.Deviation).where(*equal_to(tables.Deviation, query, *_FILTERS))
    if query.open is not None:
        is_open = tables.Deviation.status.in_(tables.OPEN)
        rows = rows.where(is_open if query.open else ~is_open)
    return page(db, rows, query, Deviation, tables.Deviation.created_at, tables.Deviation.id)


@routes.create("/deviations/apply-triggers", PLANNERS, status_code=200)
def apply_deviation_triggers(body: TriggerRun, db: Db) -> TriggerOutcome:
    """Apply the triggers to stored observations: after new settings, or before a disconnection."""
    lines: list[UUID | None]
    if body.line_ids is None:
        lines = [*db.scalars(select(Line.id)), None]
    else:
        lines = list(db.scalars(select(Line.id).where(Line.id == among(body.line_ids))))
        for missing in set(body.line_ids).difference(lines):
            fetch(db, Line, missing, field="line_ids")
    rules, version = load(db, DEVIATION_TRIGGERS)
    warnings = []
    if body.disconnected and rules.grade_when_disconnected is None:
        warnings.append(NOTICES.notice("trigger_off"))
    plan = triggers.plan_for_lines(db, rules, lines, body.disconnected)
    raised = [] if body.dry_run else triggers.carry_out(db, plan)
    return TriggerOutcome(
        raised=len(plan.new),
        withdrawn=len(plan.groundless),
        raised_by_trigger=Counter(ground.trigger for ground in plan.new),
        raised_ids=[deviation.id for deviation in raised],
        dry_run=body.dry_run,
        parameters=version,
        warnings=warnings,
    )


@routes.get("/deviations/{id}", READERS)
def get_deviation(id: UUID, db: Db) -> Deviation:
    """One deviation."""
    return Deviation.model_validate(fetch(db, tables.Deviation, id))


@routes.post("/deviations/{id}/accept", PLANNERS)
def accept_deviation(
    id: UUID, db: Db, body: DeviationAcceptance | None = None, if_match: IfMatch = None
) -> Deviation:
    """Confirm that a raised deviation needs work."""
    body = body or DeviationAcceptance()
    deviation = fetch_to_change(db, tables.Deviation, id, if_match)
    deviation.severity = body.severity or deviation.severity
    store.review(db, [deviation], "accepted", body.reason)
    return Deviation.model_validate(deviation)


@routes.post("/deviations/{id}/dismiss", PLANNERS)
def dismiss_deviation(
    id: UUID, body: DeviationReason, db: Db, if_match: IfMatch = None
) -> Deviation:
    """End an open deviation without work. Only a later observation raises it again."""
    deviation = fetch_to_change(db, tables.Deviation, id, if_match)
    store.review(db, [deviation], "dismissed", body.reason)
    return Deviation.model_validate(deviation)


@routes.post("/deviations/{id}/close", EDITORS)
def close_deviation(
    id: UUID, db: Db, body: DeviationClosing | None = None, if_match: IfMatch = None
) -> Deviation:
    """Record that an open deviation has been put right."""
    body = body or DeviationClosing()
    deviation = fetch_to_change(db, tables.Deviation, id, if_match)
    if body.closed_at is not None and clock.in_future(body.closed_at):
        raise Invalid("is in the future.", field="closed_at")
    if body.closed_at is not None and body.closed_at < deviation.observed_at:
        raise Invalid("is before the deviation was last observed.", field="closed_at")
    store.review(db, [deviation], "closed", body.reason, body.closed_at)
    return Deviation.model_validate(deviation)


def _refuse_double(session: Session, deviation: tables.Deviation) -> None:
    if deviation.trigger == "manual" or deviation.status in tables.OPEN:
        return
    same = ("pylon_id", "component_id", "checkpoint", "trigger")
    twins = select(tables.Deviation.id).filter_by(**{n: getattr(deviation, n) for n in same})
    if twin := session.scalar(twins.where(tables.Deviation.status.in_(tables.OPEN))):
        raise Conflict(f"The deviation {twin} is open for the same finding.", code="already_open")


@routes.post("/deviations/{id}/reopen", PLANNERS)
def reopen_deviation(
    id: UUID, body: DeviationReason, db: Db, if_match: IfMatch = None
) -> Deviation:
    """Make a dismissed or closed deviation `raised` again. It is then never withdrawn."""
    store.lock_lines(db, [fetch(db, tables.Deviation, id).line_id])
    deviation = fetch_to_change(db, tables.Deviation, id, if_match)
    _refuse_double(db, deviation)
    store.review(db, [deviation], "reopened", body.reason)
    triggers.revisit(db, [(deviation.line_id, deviation.pylon_id)])
    db.refresh(deviation)
    return Deviation.model_validate(deviation)
