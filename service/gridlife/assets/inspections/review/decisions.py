"""Carrying out a review."""

from datetime import datetime, timedelta
from typing import get_args
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.inspections import corrections, intake, listeners
from gridlife.assets.inspections.device_clock import DeviceClock
from gridlife.assets.inspections.placing import Register
from gridlife.assets.inspections.review.schemas import ConflictReview, HeldReview
from gridlife.assets.inspections.schemas import NewObservation, TimeDoubt
from gridlife.assets.inspections.tables import Observation, ObservationConflict
from gridlife.assets.register.tables import Component, Pylon
from gridlife.kit import clock
from gridlife.kit.database import actor_of, lock
from gridlife.kit.errors import Conflict, Invalid
from gridlife.kit.tables import fetch


def review_held(session: Session, review: HeldReview) -> list[Observation]:
    lock(session, corrections.LOCK)
    held = _held(session, review.observation_ids)
    if review.decision == "accept":
        _place(session, held, review)
    arrivals = corrections.Arrivals()
    for each in held:
        if review.decision == "accept":
            each.observed_at, each.status = _true_time(each, review), "accepted"
        else:
            each.status = "discarded"
        _sign(session, each, review.remark)
        arrivals.add({n: getattr(each, n) for n in ("id", "corrects_id", "status", "withdraws")})
    session.flush()
    listeners.notify(session, corrections.settle(session, arrivals))
    return held


def _held(session: Session, ids: list[UUID]) -> list[Observation]:
    rows = session.scalars(select(Observation).where(Observation.id.in_(ids)))
    found = {row.id: row for row in rows}
    for id in ids:
        row = found.get(id) or fetch(session, Observation, id, field="observation_ids")
        if row.status != "held":
            raise Conflict(
                f"The observation {id} is {row.status}, not held. To change what counts, upload "
                "a correction.",
                code="not_held",
            )
    return [found[id] for id in dict.fromkeys(ids)]


def _place(session: Session, held: list[Observation], review: HeldReview) -> None:
    held = [each for each in held if not each.withdraws]
    if review.pylon_id:
        fetch(session, Pylon, review.pylon_id, field="pylon_id")
    if review.component_id:
        fetch(session, Component, review.component_id, field="component_id")
    if review.pylon_id or review.component_id:
        place = review.model_dump(include={"pylon_id", "component_id"})
        place |= {"pylon_external_id": None, "line_external_id": None}
    else:
        place, held = {}, [each for each in held if not (each.pylon_id or each.component_id)]
    items = [NewObservation.model_validate(each.submitted | place) for each in held]
    register = Register(session, items)
    for each, item in zip(held, items, strict=True):
        each.pylon_id, each.component_id, reason = register.place(item)
        if reason:
            raise Invalid(
                f"say where the observation {each.id} belongs. {intake.HELD[reason]}",
                code=reason,
                field="pylon_id",
            )


def _true_time(held: Observation, review: HeldReview) -> datetime:
    if review.observed_at is not None:
        moment, field = review.observed_at, "observed_at"
    elif review.clock_skew_seconds is not None:
        shown, field = datetime.fromisoformat(held.submitted["observed_at"]), "clock_skew_seconds"
        try:
            moment = shown - timedelta(seconds=review.clock_skew_seconds)
        except OverflowError:
            raise Invalid(
                f"this dates the observation {held.id} outside the calendar.",
                code="impossible_time",
                field=field,
            ) from None
    elif held.held_reason in get_args(TimeDoubt):
        raise Invalid(
            f"the time of the observation {held.id} is in doubt. Give this or clock_skew_seconds.",
            code="time_in_doubt",
            field="observed_at",
        )
    else:
        return held.observed_at
    if moment > held.created_at + clock.CLOCK_SKEW or moment.year < 1900:
        raise Invalid(
            f"this dates the observation {held.id} to {moment:%Y-%m-%d %H:%M} UTC. It must be "
            f"from 1900 to when it arrived, {held.created_at:%Y-%m-%d %H:%M} UTC.",
            code="impossible_time",
            field=field,
        )
    return moment


def resolve_conflict(
    session: Session, conflict: ObservationConflict, review: ConflictReview
) -> None:
    if conflict.resolution is not None:
        raise Conflict(
            f"It is already resolved, as {conflict.resolution}. To change what counts, upload a "
            "correction.",
            code="already_resolved",
        )
    if review.resolution != "keep_first":
        conflict.new_observation_id = _take(session, conflict, review)
    conflict.resolution = review.resolution
    _sign(session, conflict, review.remark)
    session.flush()


def _take(session: Session, conflict: ObservationConflict, review: ConflictReview) -> UUID:
    """Store the other under the conflict's id. Like any upload, it may be held."""
    item = NewObservation.model_validate(conflict.submitted | {"id": conflict.id})
    if review.resolution == "take_as_correction":
        item.corrects_id = conflict.observation_id
    row = Register(session, [item]).row_for(item, DeviceClock(conflict.clock_skew_seconds))
    row["inspector"] = conflict.inspector or row["inspector"]
    if not item.withdraws and row["observed_at"] > conflict.created_at + clock.CLOCK_SKEW:
        row.update(status="held", held_reason=row["held_reason"] or "future_time")
    arrivals = corrections.Arrivals()
    intake.store(session, [row], arrivals)
    listeners.notify(session, corrections.settle(session, arrivals))
    return item.id


def _sign(session: Session, row: Observation | ObservationConflict, remark: str | None) -> None:
    row.reviewed_by, row.reviewed_at, row.review_remark = actor_of(session), clock.now(), remark
