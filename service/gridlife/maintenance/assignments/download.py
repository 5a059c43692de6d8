"""All that a tablet needs offline. The same data give the same bytes, and so the same tag."""

import gzip
import hashlib
import re
from collections import defaultdict
from datetime import datetime
from functools import cache
from typing import Any
from uuid import UUID

from fastapi import Response
from pydantic_core import to_json
from sqlalchemy import Select, Text, Uuid, cast, func, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue import schemas as catalogue
from gridlife.assets.catalogue.tables import Checkpoint, Entry, GradeScale, Kind, Material
from gridlife.assets.checklists import store as checklists
from gridlife.assets.checklists.schemas import Checklist
from gridlife.assets.inspections.graded import GIVEN_MOMENT, current_grades
from gridlife.assets.inspections.measurements import Measurements
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register.areas import among_given
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit import clock
from gridlife.kit.schemas import Schema
from gridlife.kit.tables import Json
from gridlife.maintenance.assignments import tables
from gridlife.maintenance.assignments.progress import progress_of
from gridlife.maintenance.assignments.schemas import Assignment, AssignmentProgress
from gridlife.maintenance.deviations import store as deviations
from gridlife.maintenance.deviations.schemas import Deviation


class FieldGrade(Schema):
    """The latest grade at a checkpoint. Its flags are as seen then; `deviations` are the open."""

    observation_id: UUID
    component_id: UUID | None
    checkpoint: str
    grade: int
    """1 is as new and 5 is worst."""
    observed_at: datetime
    remark: str | None
    measurements: Measurements | None
    unwanted_component: bool
    unwanted_design: bool
    climbing_ban: bool
    danger_to_public: bool


class FieldComponent(Schema):
    id: UUID
    external_id: str | None
    kind: str
    material: str | None
    quantity: float | None
    unit: str
    installed_year: int | None


class FieldPylon(Schema):
    id: UUID
    external_id: str | None
    line_id: UUID
    sequence: int | None
    latitude: float | None
    longitude: float | None
    installed_year: int | None
    components: list[FieldComponent]
    grades: list[FieldGrade]


class FieldLine(Schema):
    id: UUID
    external_id: str | None
    name: str | None
    voltage_kv: float | None
    length_km: float | None
    geometry: dict[str, Any] | None
    """A GeoJSON LineString or MultiLineString in WGS 84."""
    components: list[FieldComponent]
    """Those that sit on no pylon."""
    grades: list[FieldGrade]


class AssignmentDownload(Schema):
    assignment: Assignment
    progress: AssignmentProgress
    lines: list[FieldLine]
    pylons: list[FieldPylon]
    """Line by line, in order along each."""
    deviations: list[Deviation]
    """The open ones."""
    checklist: Checklist
    grade_scales: list[catalogue.GradeScale]
    checkpoints: list[catalogue.Checkpoint]
    """Tells which kind of component each checkpoint grades."""
    kinds: list[catalogue.Kind]
    materials: list[catalogue.Material]


def _columns(schema: type[Schema], *sources: object) -> list[Any]:
    """The schema's fields, each from the first source that has it. Ids come as text."""
    found = (
        next((getattr(source, name) for source in sources if hasattr(source, name)), None)
        for name in schema.model_fields
    )
    return [_plain(column) for column in found if column is not None]


def _plain(column: Any) -> Any:
    return cast(column, Text).label(column.key) if isinstance(column.type, Uuid) else column


def _place(owner: Any) -> Any:
    """The id of the pylon, or of the line for those on none."""
    return cast(func.coalesce(owner.pylon_id, owner.line_id), Text).label("place")


@cache
def _statements() -> list[Select[*tuple[Any, ...]]]:
    """For the components, grades, lines and pylons."""
    ids = among_given("lines")
    current = current_grades(GIVEN_MOMENT, ids).c
    return [
        select(*_columns(FieldComponent, Component), _place(Component))
        .where(Component.line_id == ids, Component.stood_at(GIVEN_MOMENT))
        .order_by(Component.id),
        select(*_columns(FieldGrade, current, Observation), _place(current))
        .where(Observation.id == current.observation_id)
        .order_by(current.checkpoint, current.component_id),
        select(*_columns(FieldLine, Line)).where(Line.id == ids),
        select(*_columns(FieldPylon, Pylon))
        .where(Pylon.line_id == ids, Pylon.not_retired_by(GIVEN_MOMENT))
        .order_by(Pylon.sequence, Pylon.id),
    ]


def _by_place(rows: list[Json]) -> dict[str, list[Json]]:
    found: dict[str, list[Json]] = defaultdict(list)
    for row in rows:
        found[row.pop("place")].append(row)
    return found


def _read(session: Session, rows: Select[*tuple[Any, ...]], given: Json) -> list[Json]:
    result = session.connection().execute(rows, given)
    names = list(result.keys())
    return [dict(zip(names, row, strict=True)) for row in result.all()]


def _assets(session: Session, ids: list[UUID]) -> Json:
    """Plain dicts: thousands of models would take longer to build than all the rest."""
    given = {"moment": clock.end_of(clock.today()), "lines": ids}
    parts, latest, lines, pylons = (_read(session, rows, given) for rows in _statements())
    components, grades = _by_place(parts), _by_place(latest)
    for asset in lines + pylons:
        asset |= {"components": components[asset["id"]], "grades": grades[asset["id"]]}
    order = {str(id): index for index, id in enumerate(ids)}
    return {
        "lines": sorted(lines, key=lambda line: order[line["id"]]),
        "pylons": sorted(pylons, key=lambda pylon: order[pylon["line_id"]]),
    }


def gather(session: Session, assignment: tables.Assignment) -> bytes:
    """An `AssignmentDownload` as JSON."""

    def entries(table: type[Entry], schema: type[Schema]) -> list[Schema]:
        return list(map(schema.model_validate, session.scalars(select(table).order_by(table.id))))

    found = sorted(deviations.open_on(session, assignment.line_ids), key=lambda each: each.id)
    return to_json(
        {
            "assignment": Assignment.model_validate(assignment),
            "progress": progress_of(session, assignment),
            **_assets(session, assignment.line_ids),
            "deviations": list(map(Deviation.model_validate, found)),
            "checklist": checklists.current(session),
            "grade_scales": entries(GradeScale, catalogue.GradeScale),
            "checkpoints": entries(Checkpoint, catalogue.Checkpoint),
            "kinds": entries(Kind, catalogue.Kind),
            "materials": entries(Material, catalogue.Material),
        }
    )


def _takes_gzip(accept_encoding: str) -> bool:
    taken = {}
    for coding in accept_encoding.lower().replace(" ", "").split(","):
        name, _, weight = coding.partition(";")
        taken[name] = not re.fullmatch(r"q=0(\.0*)?", weight)
    return taken.get("gzip", taken.get("*", False))


def answer(content: bytes, if_none_match: str, accept_encoding: str) -> Response:
    tag = hashlib.sha256(content).hexdigest()[:32]
    # The tag is weak because it stands for the content, whether compressed or not.
    headers = {
        "ETag": f'W/"{tag}"',
        "Cache-Control": "private, no-cache",
        "Vary": "Accept-Encoding",
    }
    if {tag, "*"} & set(re.findall(r"\*|\w+", if_none_match)):
        return Response(status_code=304, headers=headers)
    if _takes_gzip(accept_encoding):
        content = gzip.compress(content, compresslevel=4, mtime=0)
        headers["Content-Encoding"] = "gzip"
    return Response(content, headers=headers, media_type="application/json")
