"""Reads the file into a draft, checks it as a whole, and stores all of it or nothing."""

from copy import deepcopy
from pathlib import Path
from tempfile import TemporaryDirectory

from pydantic import ValidationError
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.core.jobs.kinds import Progress
from gridlife.kit import bodies, database
from gridlife.kit.errors import Invalid
from gridlife.kit.tables import fetch
from gridlife.kit.tabular import sniff
from gridlife.reliability.networks import checks, store
from gridlife.reliability.networks.importing import cineldi, tables
from gridlife.reliability.networks.importing.files import Draft, Part, parts_of
from gridlife.reliability.networks.importing.schemas import (
    NetworkImportOptions,
    NetworkImportResult,
)
from gridlife.reliability.networks.notices import notice
from gridlife.reliability.networks.quality import quality_of
from gridlife.reliability.networks.records import NetworkAssumption, NewNetwork
from gridlife.reliability.networks.schemas import NetworkContent
from gridlife.reliability.networks.tables import NetworkRow


def _target(session: Session, options: NetworkImportOptions) -> NetworkRow | None:
    if options.network_id and options.external_id:
        raise Invalid("give it or network_id, not both.", field="external_id")
    if options.network_id:
        return fetch(session, NetworkRow, options.network_id, field="network_id", lock=True)
    if options.external_id:
        database.lock(session, f"network {options.external_id}")
        named = select(NetworkRow).where(NetworkRow.external_id == options.external_id)
        return session.scalar(named.with_for_update(key_share=True))
    return None


def _read_json(draft: Draft, path: Path) -> None:
    given = bodies.parse_json(path.read_bytes(), check_text=True)
    content = given.get("network", given) if isinstance(given, dict) else None
    if not isinstance(content, dict):
        raise Invalid("The JSON must be an object with sources, branches and loads.")
    draft.content = content


def _read(draft: Draft, path: Path, options: NetworkImportOptions) -> None:
    if sniff(path) == "json":
        return _read_json(draft, path)
    if options.table:
        return tables.read_tables(draft, {options.table: Part(options.table, path)})
    if options.column or options.sheet:
        raise Invalid("`column` and `sheet` are for a single table. Name it.", field="table")
    with TemporaryDirectory() as folder:
        parts = parts_of(path, Path(folder))
        if not (found := cineldi.recognised(parts)):
            return tables.read_tables(draft, tables.recognised(draft, parts))
        if others := [part.name for part in parts if part not in found.values()]:
            draft.warnings.append(notice("tables_not_read", others))
        return cineldi.read_cineldi(draft, found, options)


def _checked(session: Session, draft: Draft) -> NetworkContent | None:
    if not draft.content.get("sources"):
        raise Invalid(
            "The network has no source. Add a table of sources, or state one with source=NODE.",
            code="missing_table",
        )
    try:
        content = NetworkContent.model_validate(draft.content)
    except ValidationError as refusal:
        for error in refusal.errors():
            part, *inner = error["loc"]
            index = inner[0] if inner and isinstance(inner[0], int) else None
            message = error["msg"].removeprefix("Value error, ") + "."
            name = ".".join(map(str, inner[1:] if part in draft.origins else inner))
            draft.refuse_element(str(part), index, name, message)
        return None
    for flaw in checks.flaws(content) + store.link_lines(session, content):
        draft.refuse_element(flaw.part, flaw.index, flaw.name, flaw.message)
    return None if draft.errors else content


def run(
    session: Session, options: NetworkImportOptions, path: Path, progress: Progress
) -> NetworkImportResult:
    row = _target(session, options)
    draft = Draft(options, progress, {"branches": [], "loads": []})
    if row:
        draft.content = deepcopy(row.content)
        draft.assumptions = store.assumptions_of(session, row.id)
    _read(draft, path, options)
    if options.source:
        if "sources" in draft.origins:
            raise Invalid("the file has its own sources. Leave it out.", field="source")
        draft.content["sources"] = options.source
    progress(0.5)
    content = None if draft.errors else _checked(session, draft)
    name = options.name or (row.name if row else options.external_id) or "Imported network"
    quality = None
    if content is None:
        draft.warnings.append(notice("bad_rows", rows=len(draft.bad_rows)))
    else:
        quality = quality_of(content, draft.assumptions)
        draft.warnings += [*quality.assumptions, *quality.warnings]
        progress(0.8)
        if not options.dry_run:
            new = NewNetwork(
                name=name,
                external_id=row.external_id if row else options.external_id,
                description=row.description if row else None,
                network=content,
                assumptions=[NetworkAssumption.model_validate(a) for a in draft.assumptions],
            )
            row = store.save(session, new, row)
    return NetworkImportResult(
        applied=content is not None and not options.dry_run,
        dry_run=options.dry_run,
        network_id=row.id if row else None,
        name=name,
        rows=draft.rows,
        bad_rows=len(draft.bad_rows),
        errors=sorted(draft.errors, key=lambda error: (error.table, error.row)),
        quality=quality,
        warnings=draft.warnings,
    )
