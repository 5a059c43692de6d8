"""Storing a file's observations, a batch at a time, through the same intake as an upload."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import Any, get_args
from uuid import UUID

from pydantic_core import to_json
from sqlalchemy import text
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import by_code
from gridlife.assets.catalogue.tables import Checkpoint, GradeScale
from gridlife.assets.inspections import corrections, intake, listeners
from gridlife.assets.inspections.importing.reading import PLACES, Translator, columns
from gridlife.assets.inspections.importing.schemas import (
    HeldRow,
    ImportedGrades,
    ObservationImportOptions,
    ObservationImportResult,
)
from gridlife.assets.inspections.notices import notice
from gridlife.assets.inspections.placing import Register
from gridlife.assets.inspections.schemas import LARGEST_BATCH, Doubt, NewObservation
from gridlife.core.jobs.kinds import Progress
from gridlife.kit.database import lock
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import Json
from gridlife.kit.tabular import Attempt, Row, RowErrors, Table, open_table
from gridlife.kit.tabular.notices import NOTICES as OF_TABLES

_HELD_LISTED = 10_000

_RELEASE = text("""
    UPDATE observations
    SET status = 'accepted', pylon_id = placed.pylon_id, component_id = placed.component_id
    FROM json_to_recordset(CAST(:rows AS json))
      AS placed (id uuid, pylon_id uuid, component_id uuid)
    WHERE observations.id = placed.id AND status = 'held'
    RETURNING observations.id
""")
_STILL_HELD = text("""
    SELECT id, held_reason, held_reason <> ALL(:doubts) AND observed_at <= created_at AS timely
    FROM observations WHERE id = ANY(:ids) AND status = 'held'
""")
_OVERRULED = text("""
    SELECT count(*) FROM observations own
    WHERE own.id = ANY(:ids) AND NOT own.superseded AND (
        SELECT max(other.grade) FROM observations other
        WHERE (other.pylon_id, other.checkpoint) = (own.pylon_id, own.checkpoint)
          AND other.observed_at - own.observed_at = interval '0' AND other.status = 'accepted'
          AND other.component_id IS NOT DISTINCT FROM own.component_id AND NOT other.superseded
    ) > own.grade
""")
"""Times are compared by their difference, to keep the planner off their index: all of a survey's
rows may have one time."""


def run(
    session: Session, options: ObservationImportOptions, path: Path, progress: Progress
) -> ObservationImportResult:
    if options.scale not in (scales := by_code(session, GradeScale)):
        raise unknown("scale", options.scale, scales, field="scale")
    with open_table(path, columns(session), options) as table:
        table.require_one_of(*PLACES)
        table.require_one_of("grade", "answer")
        # Two files with the same rows in different orders would otherwise deadlock.
        lock(session, "imports/observations")
        taker = _Taker(session, table, options.scale)
        attempt = Attempt(session, options, taker.errors)
        rows = table.rows(progress)
        while batch := list(islice(rows, LARGEST_BATCH)):
            taker.take(batch)
        changed = taker.finish()

    result = ObservationImportResult(**attempt.end(table, taker.rows))
    if attempt.applied:
        listeners.notify(session, changed)
    if attempt.stopped:
        return result
    result.warnings += taker.warnings()
    found = {"held_rows": taker.held_rows, "grades": taker.grades()}
    return result.model_copy(update={**taker.counts, **found})


class _Taker:
    def __init__(self, session: Session, table: Table, scale: str) -> None:
        self._session = session
        self._table = table
        self._scale = scale
        self._grades: dict[str, list[int]] = defaultdict(lambda: [0] * 5)
        self._overruled = 0
        self._graded: list[list[UUID]] = []
        self._arrivals = corrections.Arrivals()
        self._releases: dict[UUID, Json] = {}
        self.rows = 0
        self.errors = RowErrors()
        self.counts: Counter[str] = Counter()
        self.held_rows: list[HeldRow] = []

    def take(self, batch: Sequence[Row]) -> None:
        self.rows += len(batch)
        good = self._checked(batch)
        results = intake.store(self._session, [stored for _, stored in good], self._arrivals)
        known = [s for (_, s), r in zip(good, results, strict=True) if r.status == "duplicate"]
        released, still_held = self._look_again(known)
        counted = []
        for (row, stored), result in zip(good, results, strict=True):
            id = stored["id"]
            if result.status == "conflict":
                message = "another observation, with other content, has this id."
                self.errors.add(row.number, self._table.heading("id"), message)
            elif stored["status"] == "discarded":
                self.counts["unchanged" if result.status == "duplicate" else "created"] += 1
            elif reason := (result.code or still_held.get(id)):
                self._hold(row, reason)
            else:
                again = "updated" if id in released else "unchanged"
                released.discard(id)
                self.counts["created" if result.status == "created" else again] += 1
                if stored["grade"]:
                    self._grades[stored["checkpoint"]][stored["grade"] - 1] += 1
                    counted.append(id)
        self._graded.append(counted)

    def finish(self) -> set[UUID]:
        """Gives the observations that started or stopped counting."""
        if self._releases:
            lock(self._session, corrections.LOCK)
            rows = to_json(list(self._releases.values())).decode()
            for id in self._session.scalars(_RELEASE, {"rows": rows}):
                self._arrivals.add(self._releases[id])
        changed = corrections.settle(self._session, self._arrivals)
        for ids in filter(None, self._graded):
            self._overruled += self._session.scalar(_OVERRULED, {"ids": ids})
        return changed

    def _hold(self, row: Row, reason: Any) -> None:
        self.counts["held"] += 1
        if len(self.held_rows) < _HELD_LISTED:
            pylon = row.values["pylon"] or row.values["pylon_id"]
            self.held_rows.append(
                HeldRow(
                    row=row.number,
                    line=row.values["line"],
                    pylon=pylon and str(pylon),
                    reason=reason,
                )
            )

    def _checked(self, batch: Sequence[Row]) -> list[tuple[Row, Json]]:
        translator = Translator(self._session, batch, self._scale)
        observations: list[tuple[Row, NewObservation]] = []
        for row in batch:
            if row.errors:
                self.errors.extend(row.errors)
                continue
            try:
                observations.append((row, translator.observation(row)))
            except Invalid as error:
                self._refuse(row, error)
        register = Register(self._session, [each for _, each in observations])
        good = []
        for row, observation in observations:
            try:
                stored = register.row_for(observation)
            except Invalid as error:
                self._refuse(row, error)
                continue
            if (held_as := row.values["held_as"]) == "discarded":
                stored.update(status="discarded", held_reason=None)
            elif held_as:
                stored.update(status="held", held_reason=held_as)
            good.append((row, stored))
        return good

    def _refuse(self, row: Row, error: Invalid) -> None:
        for cause in error.errors:
            column = cause.field or ""
            if column == "component_id" and row.values["component"]:
                column = "component"
            elif column.startswith("measurements"):
                column = "original_diameter_mm"
            self.errors.add(row.number, self._table.heading(column) or None, cause.message)

    def _look_again(self, known: Sequence[Json]) -> tuple[set[UUID], dict[UUID, str]]:
        """Of those stored before: the held ones whose asset has come, and those still held."""
        if not known:
            return set(), {}
        wanted = {"ids": [row["id"] for row in known], "doubts": list(get_args(Doubt))}
        held = {row.id: row for row in self._session.execute(_STILL_HELD, wanted)}
        placed = {
            row["id"]: row
            for row in known
            if row["id"] in held and held[row["id"]].timely and row["status"] == "accepted"
        }
        released = placed.keys() - self._releases.keys()
        self._releases |= placed
        return released, {id: row.held_reason for id, row in held.items() if id not in placed}

    def grades(self) -> list[ImportedGrades]:
        return [
            ImportedGrades(
                checkpoint=code, name_en=each.name_en, name_nb=each.name_nb, counts=counts
            )
            for code, each in by_code(self._session, Checkpoint).items()
            if (counts := self._grades.get(code))
        ]

    def warnings(self) -> list[Notice]:
        counts = {
            "held_observations": self.counts["held"],
            "worse_grade_stands": self._overruled,
        }
        found = [notice(code, rows=count) for code, count in counts.items() if count]
        return found if self.rows else [OF_TABLES.notice("no_rows")]
