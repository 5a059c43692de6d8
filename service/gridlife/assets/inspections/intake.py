"""Taking in a batch of observations: each item stands or falls alone, and none is doubled."""

import hashlib
import json
import unicodedata
from collections.abc import Sequence
from typing import Any
from uuid import UUID

from pydantic import ValidationError
from pydantic_core import to_json
from sqlalchemy import select, text
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from gridlife.assets.checklists import store as checklists
from gridlife.assets.inspections import listeners
from gridlife.assets.inspections.corrections import Arrivals, rivals, settle
from gridlife.assets.inspections.device_clock import DeviceClock
from gridlife.assets.inspections.notices import notice
from gridlife.assets.inspections.placing import AS_GIVEN, Register
from gridlife.assets.inspections.schemas import HeldReason, NewObservation, ObservationResult
from gridlife.assets.inspections.tables import Observation, ObservationConflict
from gridlife.assets.inspections.uncounted import misplaced
from gridlife.assets.register.areas import among
from gridlife.kit.bodies import printable, refuse_unstorable_text
from gridlife.kit.errors import Invalid
from gridlife.kit.problems import invalid
from gridlife.kit.tables import Json

HELD: dict[HeldReason, str] = {
    "unknown_pylon": "The pylon is not in the register.",
    "ambiguous_pylon": "Several lines have a pylon of this id. Give line_external_id.",
    "unknown_component": "The component is not in the register.",
    "future_time": "It is dated in the future. Check the device's clock.",
    "implausibly_old": "It is dated implausibly long ago. Check the device's clock.",
    "wrong_clock": "By sent_at, the device's clock is over a day off. Set it right.",
    "corrects_another_sender": "It corrects what another key sent, so a planner must accept it.",
}
_RIVALS_LISTED = 10

_FINDING = (*AS_GIVEN, "given_grade", "scale")
_COMPARED = (
    *(*_FINDING, "id", "submitted", "pylon_id", "component_id"),
    *("observed_at", "remark", "inspector"),
)
_ASSET_NAMES = {"pylon_id", "pylon_external_id", "component_id"}

# In the order of their ids, so that two uploads of the same items cannot deadlock.
_INSERT = """
    INSERT INTO observations ({columns})
    SELECT {columns} FROM json_populate_recordset(NULL::observations, CAST(:rows AS json))
    ORDER BY id ON CONFLICT DO NOTHING RETURNING id
"""


def take_in(
    session: Session, items: Sequence[Any], device: DeviceClock, *, corrects_own_only: bool
) -> list[ObservationResult]:
    results: dict[int, ObservationResult] = {}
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
            rows[index] = register.row_for(observation, device)
            rows[index]["corrects_own_only"] = corrects_own_only
        except Invalid as error:
            results[index] = _rejected(observation.id, error)

    arrivals = Arrivals()
    results.update(zip(rows, store(session, list(rows.values()), arrivals), strict=True))
    listeners.notify(session, settle(session, arrivals))
    taken = [(rows[index], results[index]) for index in rows]
    _warn(session, taken)
    _note_standing(session, [each for each in taken if each[1].status != "conflict"])
    return [results[index] for index in range(len(items))]


def _note_standing(session: Session, taken: Sequence[tuple[Json, ObservationResult]]) -> None:
    """What keeps a stored observation from counting as its sender would expect."""
    ids = [row["id"] for row, _ in taken]
    waiting = select(Observation.id, Observation.held_reason).where(
        Observation.id == among(ids), Observation.status == "held"
    )
    held: dict[UUID, Any] = {row.id: row.held_reason for row in session.execute(waiting)}
    lost = misplaced(session, ids)
    forks = rivals(session, [row["id"] for row, _ in taken if row["corrects_id"]])
    for row, result in taken:
        id = row["id"]
        if reason := held.get(id):
            result.code, result.detail = reason, HELD[reason]
            if result.status == "created":
                result.status = "held"
        if code := lost.get(id):
            result.warnings.append(notice(code))
        if id in forks:
            others = [str(each) for each in forks[id][: _RIVALS_LISTED + 1] if each != id]
            result.warnings.append(
                notice(
                    "rival_corrections",
                    observation_id=others[0],
                    count=len(forks[id]) - 1,
                    others=", ".join(others),
                )
            )


def _warn(session: Session, taken: Sequence[tuple[Json, ObservationResult]]) -> None:
    """Of references that lead nowhere yet. The observation is stored all the same."""
    versions = {row["checklist_version"] for row, _ in taken} - {None}
    if versions:
        versions -= checklists.versions(session)
    originals = {row["corrects_id"] for row, _ in taken} - {None}
    if originals:
        stored = select(Observation.id).where(Observation.id.in_(originals))
        originals -= set(session.scalars(stored))
    for row, result in taken:
        if (version := row["checklist_version"]) in versions:
            result.warnings.append(notice("unknown_checklist", version=version))
        if row["corrects_id"] in originals:
            result.warnings.append(notice("original_not_arrived"))


def _parse(item: Any) -> NewObservation:
    try:
        observation = NewObservation.model_validate(item)
    except ValidationError as error:
        raise invalid(error.errors(), item) from None
    refuse_unstorable_text(item)
    return observation


def _rejected(id: object, error: Invalid) -> ObservationResult:
    return ObservationResult(
        id=printable(str(id)) if isinstance(id, str | int | UUID) else None,
        status="rejected",
        code=error.code,
        detail=error.detail,
        errors=error.errors,
    )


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
    if (row["pylon_id"] or row["component_id"]) and (stored["pylon_id"] or stored["component_id"]):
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
        and (
            row["observed_at"] == stored["observed_at"]
            or sent["observed_at"] == first["observed_at"]
        )
        and (sent.get("measurements") or None) == (first.get("measurements") or None)
        and plain(row["remark"]) == plain(stored["remark"])
        and ("inspector" not in sent or plain(row["inspector"]) == plain(stored["inspector"]))
    )


def store(session: Session, rows: list[Json], arrivals: Arrivals) -> list[ObservationResult]:
    """What is new is added to `arrivals`, which the caller must settle."""
    firsts = {row["id"]: row for row in reversed(rows)}
    if not firsts:
        return []
    statement = text(_INSERT.format(columns=", ".join(rows[0])))
    created = set(session.scalars(statement, {"rows": to_json(list(firsts.values())).decode()}))
    standing = {id: firsts[id] for id in created}
    earlier = select(*(getattr(Observation, name) for name in _COMPARED))
    for found in session.execute(earlier.where(Observation.id == among(firsts.keys() - created))):
        standing[found.id] = found._asdict()

    results = []
    conflicts: dict[tuple[UUID, bytes], Json] = {}
    for row in rows:
        id, held = row["id"], row["held_reason"]
        if id in created and row is firsts[id]:
            arrivals.add(row)
            status = "held" if held else "created"
            results.append(
                ObservationResult(id=str(id), status=status, code=held, detail=HELD.get(held))
            )
        elif _repeats(row, standing[id]):
            results.append(ObservationResult(id=str(id), status="duplicate"))
        else:
            digest = hashlib.sha256(json.dumps(row["submitted"], sort_keys=True).encode()).digest()
            conflicts[id, digest] = {
                name: row[name] for name in ("submitted", "inspector", "clock_skew_seconds")
            }
            detail = "Another observation has this id. That one stands; this is kept for review."
            results.append(
                ObservationResult(id=str(id), status="conflict", code="id_taken", detail=detail)
            )
    if conflicts:
        session.execute(
            insert(ObservationConflict).on_conflict_do_nothing(),
            [
                {"observation_id": id, "digest": digest, **conflicts[id, digest]}
                for id, digest in sorted(conflicts)
            ],
        )
    return results
