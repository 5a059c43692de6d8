"""All that a tablet needs offline. The same data give the same bytes, and so the same tag."""

import gzip
import hashlib
import re
from collections import defaultdict
from datetime import datetime
from typing import Any, TypeVar
from uuid import UUID

from fastapi import Response
from pydantic import TypeAdapter
from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from gridlife.assignments import tables
from gridlife.assignments.progress import progress_of, standing
from gridlife.assignments.schemas import Assignment, AssignmentProgress
from gridlife.catalogue import schemas as catalogue
from gridlife.catalogue.store import by_code
from gridlife.catalogue.tables import Checkpoint, GradeScale, Kind, Material
from gridlife.checklists import store as checklists
from gridlife.checklists.schemas import Checklist
from gridlife.deviations import store as deviations
from gridlife.deviations.schemas import Deviation
from gridlife.inspections.graded import current_grades
from gridlife.inspections.tables import Observation
from gridlife.kit import clock
from gridlife.kit.schemas import Schema
from gridlife.register.areas import among
from gridlife.register.tables import Component, Line, Pylon


class FieldGrade(Schema):
    """The latest grade at a checkpoint."""

    observation_id: UUID
    component_id: UUID | None
    checkpoint: str
    grade: int
    """1 is as new and 5 is worst."""
    observed_at: datetime
    remark: str | None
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


Part = TypeVar("Part", FieldComponent, FieldGrade)
_COMPONENTS = TypeAdapter(FieldComponent)
_GRADES = TypeAdapter(FieldGrade)


def _columns(table: object, schema: type[Schema]) -> list[Any]:
    return [getattr(table, name) for name in schema.model_fields if hasattr(table, name)]


def _by_place(
    session: Session, rows: Select[*tuple[Any, ...]], part: TypeAdapter[Part]
) -> dict[UUID, list[Part]]:
    """By pylon, or by line for those on none; the rows begin with these two ids."""
    found: dict[UUID, list[Part]] = defaultdict(list)
    result = session.execute(rows)
    names = list(result.keys())[2:]
    for pylon_id, line_id, *values in result.all():
        found[pylon_id or line_id].append(
            part.validate_python(dict(zip(names, values, strict=True)))
        )
    return found


def gather(session: Session, assignment: tables.Assignment) -> AssignmentDownload:
    ids, moment = assignment.line_ids, clock.end_of(clock.today())
    in_service = (
        select(Component.pylon_id, Component.line_id, *_columns(Component, FieldComponent))
        .where(Component.line_id == among(ids), Component.stood_at(moment))
        .order_by(Component.id)
    )
    components = _by_place(session, in_service, _COMPONENTS)
    current = current_grades(moment, ids).c
    columns = [
        current[name] if name in current else getattr(Observation, name)
        for name in FieldGrade.model_fields
    ]
    latest = (
        select(current.pylon_id, current.line_id, *columns)
        .join(Observation, Observation.id == current.observation_id)
        .order_by(current.checkpoint, current.component_id)
    )
    grades = _by_place(session, latest, _GRADES)

    def furnished(rows: Select[*tuple[Any, ...]]) -> list[dict[str, Any]]:
        return [
            {**row, "components": components[row["id"]], "grades": grades[row["id"]]}
            for row in session.execute(rows).mappings()
        ]

    place = {id: index for index, id in enumerate(ids)}
    lines = furnished(select(*_columns(Line, FieldLine)).where(Line.id == among(ids)))
    pylons = furnished(
        select(*_columns(Pylon, FieldPylon))
        .where(Pylon.line_id == among(ids), standing(moment))
        .order_by(Pylon.sequence, Pylon.id)
    )
    return AssignmentDownload.model_validate(
        {
            "assignment": assignment,
            "progress": progress_of(session, assignment),
            "lines": sorted(lines, key=lambda line: place[line["id"]]),
            "pylons": sorted(pylons, key=lambda pylon: place[pylon["line_id"]]),
            "deviations": sorted(deviations.open_on(session, ids), key=lambda found: found.id),
            "checklist": checklists.current(session),
            "grade_scales": list(by_code(session, GradeScale).values()),
            "checkpoints": list(by_code(session, Checkpoint).values()),
            "kinds": list(by_code(session, Kind).values()),
            "materials": session.scalars(select(Material).order_by(Material.id)).all(),
        }
    )


def _takes_gzip(accept_encoding: str) -> bool:
    taken = {}
    for coding in accept_encoding.lower().replace(" ", "").split(","):
        name, _, weight = coding.partition(";")
        taken[name] = not re.fullmatch(r"q=0(\.0*)?", weight)
    return taken.get("gzip", taken.get("*", False))


def answer(download: AssignmentDownload, if_none_match: str, accept_encoding: str) -> Response:
    content = download.model_dump_json().encode()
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
        content = gzip.compress(content, compresslevel=5, mtime=0)
        headers["Content-Encoding"] = "gzip"
    return Response(content, headers=headers, media_type="application/json")
