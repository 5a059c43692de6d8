"""The one way by which many lines, pylons and components enter the register."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from psycopg.errors import DeadlockDetected, UniqueViolation
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from gridlife.assets.register_import import components, matching, places, quality, sources, writing
from gridlife.assets.register_import.cells import table_columns
from gridlife.assets.register_import.coordinates import Coordinates
from gridlife.assets.register_import.mapping import as_table_options
from gridlife.assets.register_import.notices import notice
from gridlife.assets.register_import.records import Records
from gridlife.assets.register_import.rows import RowChecker
from gridlife.assets.register_import.schemas import (
    RegisterCounts,
    RegisterImportResult,
    RegisterOptions,
    RegisterUpsertOptions,
)
from gridlife.assets.register_import.staging import Staged, Staging
from gridlife.core.jobs.kinds import Progress
from gridlife.kit import database
from gridlife.kit.errors import Conflict, Invalid
from gridlife.kit.schemas import Notice
from gridlife.kit.tabular import Verdict

_ATTEMPTS = 3


def upsert(
    session: Session,
    records: Iterable[Mapping[str, Any]],
    options: RegisterUpsertOptions,
    progress: Progress = lambda _: None,
) -> RegisterImportResult:
    """Create and correct what the records describe, in the caller's transaction.

    A record is a GeoJSON feature, or a row keyed by the names in `columns.py` (or by those that
    `options.mapping` gives). Records are read once, one at a time, before anything is changed.
    Bad records are listed in the result; options that cannot be followed raise `Invalid`.
    """
    if options.retire_absent and options.source is None:
        raise Invalid("say whose earlier deliveries to retire.", field="source")
    coordinates = Coordinates(options.epsg)
    checker = RowChecker(session, options, coordinates)
    mapping = as_table_options(options.mapping)
    reading = Records(table_columns(session, coordinates), mapping, checker, "mapping.{}")
    intake = Intake(
        checker, reading.reader.heading, options, progress, options.source, options.retire_absent
    )
    return intake.take(session, reading.staged(records))


@dataclass
class Intake:
    """Stages the rows, plans the records as they will be, checks the plan, and writes it."""

    checker: RowChecker
    heading: Callable[[str], str]
    options: RegisterOptions
    progress: Progress
    source: str | None = None
    retire_absent: bool = False
    _faults: set[tuple[int, str, str]] = field(default_factory=set)

    def take(self, session: Session, rows: Iterable[Staged]) -> RegisterImportResult:
        session.flush()
        staging = Staging(session, self.source)
        staging.load(rows)
        database.lock(session, "register import")
        counts, notices = self._store(staging)
        staging.close()

        if not self.checker.count:
            notices.append(notice("no_rows"))
        notices += self.checker.findings.notices()
        return RegisterImportResult(
            **Verdict(self.options, self.checker.errors).fields(self.checker.count, notices),
            **counts.get("component", RegisterCounts()).model_dump(),
            lines=counts.get("line", RegisterCounts()),
            pylons=counts.get("pylon", RegisterCounts()),
            quality=self.checker.findings.quality,
            attribute_columns=list(self.checker.attribute_columns),
        )

    def _store(self, staging: Staging) -> tuple[writing.Counts, list[Notice]]:
        """Imports take turns, but a single request may add the same record meanwhile."""
        for _ in range(_ATTEMPTS):
            self._faults.clear()
            try:
                with staging.session.begin_nested():
                    self._plan(staging)
                    counts, notices = self._write(staging)
                    notices += quality.bare_lines(staging)
                    quality.examine(staging, self.checker.findings, self.options.far_from_line_m)
            except DBAPIError as error:
                if not isinstance(error.orig, UniqueViolation | DeadlockDetected):
                    raise
                continue
            for row, name, message in sorted(self._faults):
                self.checker.errors.add(row, self.heading(name), message)
            return counts, notices
        raise Conflict("Others kept changing the same records. Nothing was stored; try again.")

    def _plan(self, staging: Staging) -> None:
        """Leaving bad rows out may spoil others, such as one that replaces theirs."""
        _lock_records(staging)
        while True:
            places.plan_lines(staging)
            places.plan_pylons(staging)
            self.progress(0.4)
            matching.match_components(staging)
            components.plan_components(staging)
            self.progress(0.5)
            found = staging.run("SELECT DISTINCT row, name, message FROM faults").all()
            self._faults.update((row, name, message) for row, name, message in found)
            if not (found and self.options.skip_bad_rows):
                return
            staging.run("DELETE FROM staged WHERE row IN (SELECT row FROM faults)")
            staging.run("DELETE FROM faults")

    def _write(self, staging: Staging) -> tuple[writing.Counts, list[Notice]]:
        flawed = bool(self._faults or self.checker.errors)
        if flawed and not self.options.skip_bad_rows:
            return {}, []
        with staging.session.begin_nested() as changes:
            counts, notices = writing.write(staging, self.progress), _still_retired(staging)
            if self.source is not None:
                sources.remember(staging)
            if self.retire_absent and self.checker.count and not flawed:
                notices += sources.retire_absent(staging, counts)
            elif self.retire_absent:
                notices.append(notice("absent_not_retired"))
            if self.options.dry_run:
                changes.rollback()
        return counts, notices


def _lock_records(staging: Staging) -> None:
    """Lines, pylons, then components: the order in which single requests lock them."""

    def named(level: str) -> str:
        return f"""SELECT id FROM {level}s WHERE external_id IN (SELECT {level} FROM staged)
            UNION SELECT {level}_uuid::uuid FROM staged WHERE {level}_uuid IS NOT NULL"""

    staging.table("touched", named("line"))
    on_them = "line_id IN (SELECT id FROM touched)"
    rows = [
        "lines WHERE id IN (SELECT id FROM touched)",
        f"pylons WHERE {on_them}",
        f"components WHERE {on_them}",
    ]
    if staging.used & {"component", "component_uuid"}:
        rows.append(f"components WHERE id IN ({named('component')})")
    if "site" in staging.used:
        rows.append("components WHERE site IN (SELECT site FROM staged)")
    for some in rows:
        staging.count(f"(SELECT FROM {some} FOR NO KEY UPDATE) locked")


def _still_retired(staging: Staging) -> list[Notice]:
    stale = "was_retired AND retired_at IS NOT NULL AND NOT said_retired"
    count = staging.count(
        f"""component_plan p WHERE {stale}
        AND NOT EXISTS (SELECT FROM component_plan s WHERE s.replaces_id = p.id)"""
    ) + sum(staging.count(f"{level}_plan WHERE own AND {stale}") for level in ("line", "pylon"))
    return [notice("still_retired", count=count)] if count else []
