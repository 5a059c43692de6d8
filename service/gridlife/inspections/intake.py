"""Taking in a batch of observations: each item stands or falls alone, and none is doubled."""

import hashlib
import json
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from typing import Any
from uuid import UUID

from pydantic import ValidationError
from pydantic_core import to_json
from sqlalchemy import or_, select, text
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from gridlife.catalogue.store import by_code
from gridlife.catalogue.tables import Checkpoint, GradeScale
from gridlife.inspections.schemas import HeldReason, ItemResult, NewObservation
from gridlife.inspections.tables import Observation, ObservationConflict
from gridlife.kit import clock
from gridlife.kit.bodies import printable, refuse_unstorable_text
from gridlife.kit.database import actor_of
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.problems import invalid
from gridlife.kit.tables import Json
from gridlife.register.tables import Component, Line, Pylon

HELD: dict[HeldReason, str] = {
    "unknown_pylon": "The pylon is not in the register.",
    "ambiguous_pylon": "Several lines have a pylon of this id. Give line_external_id.",
    "unknown_component": "The component is not in the register.",
    "future_time": "It is dated in the future. Check the device's clock.",
}

_FINDING = ("checkpoint", "given_grade", "scale", "answer", "observed_at")
_COMPARED = (*_FINDING, "id", "submitted", "pylon_id", "component_id", "remark", "inspector")
_ASSET_NAMES = {"pylon_id", "pylon_external_id", "component_id"}

# In the order of their ids, so that two uploads of the same items cannot deadlock.
_INSERT = """
    INSERT INTO observations ({columns})
    SELECT {columns} FROM json_populate_recordset(NULL::observations, CAST(:rows AS json))
    ORDER BY id ON CONFLICT DO NOTHING RETURNING id
"""


def take_in(session: Session, items: Sequence[Any]) -> list[ItemResult]:
    results: dict[int, ItemResult] = {}
    parsed: dict[int, NewObservation] = {}
    for index, item in enumerate(items):
        try:
            parsed[index] = _parse(item)
        except Invalid as error:
            results[index] = _rejected(item.get("id") if isinstance(item, dict) else None, error)

    register = Register(session, list(parsed.values()))
    rows: dict[int, Json] = {}
    for index, observation in parsed.items():
        try:
            rows[index] = register.row_for(observation)
        except Invalid as error:
            results[index] = _rejected(observation.id, error)

    results.update(zip(rows, store(session, list(rows.values())), strict=True))
    return [results[index] for index in range(len(items))]


def _parse(item: Any) -> NewObservation:
    try:
        observation = NewObservation.model_validate(item)
    except ValidationError as error:
        raise invalid(error.errors(), item) from None
    refuse_unstorable_text(item)
    return observation


def _rejected(id: object, error: Invalid) -> ItemResult:
    return ItemResult(
        id=printable(str(id)) if isinstance(id, str | int | UUID) else None,
        status="rejected",
        code=error.code,
        detail=error.detail,
        errors=error.errors,
    )


class Register:
    """The catalogue and the assets that a batch names, read once."""

    def __init__(self, session: Session, batch: list[NewObservation]) -> None:
        self.actor = actor_of(session)
        self.checkpoints = by_code(session, Checkpoint)
        self.scales = by_code(session, GradeScale)
        components = select(Component.id, Component.pylon_id, Component.kind).where(
            Component.id.in_({item.component_id for item in batch} - {None})
        )
        self.components = {row.id: row for row in session.execute(components)}
        pylons = select(Pylon.id, Pylon.external_id, Line.external_id).join(Line)
        named = or_(
            Pylon.id.in_({item.pylon_id for item in batch} - {None}),
            Pylon.external_id.in_({item.pylon_external_id for item in batch} - {None}),
        )
        self.pylon_ids: set[UUID] = set()
        self.pylons_called: dict[tuple[str | None, str | None], set[UUID]] = defaultdict(set)
        for id, external_id, line in session.execute(pylons.where(named)):
            self.pylon_ids.add(id)
            self.pylons_called[line, external_id].add(id)
            self.pylons_called[None, external_id].add(id)

    def row_for(self, item: NewObservation) -> Json:
        checkpoint = self.checkpoints.get(item.checkpoint)
        if checkpoint is None:
            raise unknown("checkpoint", item.checkpoint, self.checkpoints, field="checkpoint")
        grade = self._grade(item, checkpoint)
        pylon_id, component_id, held = self._place(item, checkpoint)
        if held is None and clock.in_future(item.observed_at):
            held = "future_time"
        return {
            "id": item.id,
            "submitted": item.model_dump(mode="json", exclude_defaults=True),
            "pylon_id": pylon_id,
            "component_id": component_id,
            "checkpoint": item.checkpoint,
            "grade": grade,
            "given_grade": item.grade,
            "scale": None if grade is None else item.scale,
            "answer": item.answer,
            "remark": item.remark,
            "inspector": item.inspector or self.actor,
            "observed_at": item.observed_at,
            "status": "held" if held else "accepted",
            "held_reason": held,
        }

    def _grade(self, item: NewObservation, checkpoint: Checkpoint) -> int | None:
        wanted, other = ("grade", "answer") if checkpoint.takes == "grade" else ("answer", "grade")
        if getattr(item, wanted) is None or getattr(item, other) is not None:
            raise Invalid(f"{checkpoint.code!r} takes `{wanted}`, not `{other}`.", field=wanted)
        if item.grade is None:
            return None
        scale = self.scales.get(item.scale)
        if scale is None:
            raise unknown("scale", item.scale, self.scales, field="scale")
        grade = scale.inside(item.grade)
        if grade is None:
            highest = scale.lowest + len(scale.grades) - 1
            raise Invalid(f"must be from {scale.lowest} to {highest}.", field="grade")
        return grade

    def _place(
        self, item: NewObservation, checkpoint: Checkpoint
    ) -> tuple[UUID | None, UUID | None, HeldReason | None]:
        """The pylon and the component, or why the observation must wait for a review."""
        pylons = None
        if item.pylon_id is not None:
            pylons = self.pylon_ids & {item.pylon_id}
        elif item.pylon_external_id is not None:
            pylons = self.pylons_called[item.line_external_id, item.pylon_external_id]

        if item.component_id is not None:
            component = self.components.get(item.component_id)
            if component is None:
                return None, None, "unknown_component"
            if checkpoint.kind != component.kind:
                raise Invalid(
                    f"the component is of kind {component.kind!r}, which {checkpoint.code!r} "
                    "does not concern.",
                    field="checkpoint",
                )
            if pylons and component.pylon_id not in pylons:
                raise Invalid("the component is not on that pylon.", field="component_id")
            return component.pylon_id, component.id, None
        if not pylons:
            return None, None, "unknown_pylon"
        if len(pylons) > 1:
            return None, None, "ambiguous_pylon"
        return next(iter(pylons)), None, None


def plain(text: str | None) -> str | None:
    """Without the differences that saving a file again may bring."""
    if not text:
        return None
    text = unicodedata.normalize("NFC", text).replace("\N{NO-BREAK SPACE}", " ")
    return text.replace("\r\n", "\n").strip() or None


def _repeats(row: Json, stored: Json) -> bool:
    """Whether it says what is stored, perhaps in other words, as an export does."""
    sent, first = row["submitted"], stored["submitted"]
    if sent == first:
        return True
    if stored["pylon_id"] or stored["component_id"]:
        same_place = all(row[name] == stored[name] for name in ("pylon_id", "component_id"))
    else:
        shared = sent.keys() & first.keys() & {*_ASSET_NAMES, "line_external_id"}
        same_place = (
            bool(shared & _ASSET_NAMES)
            and all(plain(sent[name]) == plain(first[name]) for name in shared)
            and ("component_id" in sent) == ("component_id" in first)
        )
    return (
        same_place
        and all(row[name] == stored[name] for name in _FINDING)
        and plain(row["remark"]) == plain(stored["remark"])
        and ("inspector" not in sent or plain(row["inspector"]) == plain(stored["inspector"]))
    )


def store(session: Session, rows: list[Json]) -> list[ItemResult]:
    firsts = {row["id"]: row for row in reversed(rows)}
    if not firsts:
        return []
    statement = text(_INSERT.format(columns=", ".join(rows[0])))
    created = set(session.scalars(statement, {"rows": to_json(list(firsts.values())).decode()}))
    standing = {id: firsts[id] for id in created}
    earlier = select(*(getattr(Observation, name) for name in _COMPARED))
    for found in session.execute(earlier.where(Observation.id.in_(firsts.keys() - created))):
        standing[found.id] = found._asdict()

    results = []
    conflicts: dict[tuple[UUID, bytes], Json] = {}
    for row in rows:
        id, held = row["id"], row["held_reason"]
        if id in created and row is firsts[id]:
            status = "held" if held else "created"
            results.append(ItemResult(id=str(id), status=status, code=held, detail=HELD.get(held)))
        elif _repeats(row, standing[id]):
            results.append(ItemResult(id=str(id), status="duplicate"))
        else:
            digest = hashlib.sha256(json.dumps(row["submitted"], sort_keys=True).encode()).digest()
            conflicts[id, digest] = row["submitted"]
            detail = "Another observation has this id. That one stands; this is kept for review."
            results.append(
                ItemResult(id=str(id), status="conflict", code="id_taken", detail=detail)
            )
    if conflicts:
        session.execute(
            insert(ObservationConflict).on_conflict_do_nothing(),
            [
                {"observation_id": id, "digest": digest, "submitted": conflicts[id, digest]}
                for id, digest in sorted(conflicts)
            ],
        )
    return results
