"""Open work near a position, whoever ordered it, and accepted deviations that nobody has."""

from typing import Annotated, Any
from uuid import UUID

from pydantic import Field
from sqlalchemy import ColumnElement, Select, and_, func, select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import Circle, Column, among, lines_in
from gridlife.assets.register.geometry import Latitude, Longitude, distance_to_line_m
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit.paging import Page, PageQuery, read_cursor, write_cursor
from gridlife.maintenance.deviations.tables import OPEN, Deviation
from gridlife.maintenance.work_orders.priorities import SEVERITIES
from gridlife.maintenance.work_orders.schemas import OpenWork
from gridlife.maintenance.work_orders.tables import Task, WorkOrder
from gridlife.maintenance.work_orders.tasks import answered, by_id


class NearbyQuery(PageQuery):
    near_latitude: Latitude
    near_longitude: Longitude
    radius_m: Annotated[float, Field(gt=0, le=100_000)] = 5000


def open_work(session: Session, query: NearbyQuery) -> Page[OpenWork]:
    circle = Circle(round(query.near_latitude, 12), round(query.near_longitude, 12), query.radius_m)
    on_near_line = lines_in(session, circle, Line.id)
    found = [
        dict(row)
        for rows in (_tasks(circle, on_near_line), _unordered(circle, on_near_line))
        for row in session.execute(rows).mappings()
    ]
    lines = _line_distances(session, circle, {r["line_id"] for r in found if r["latitude"] is None})
    for row in found:
        metres = lines[row["line_id"]] if row["latitude"] is None else row["distance_m"]
        row["distance_m"] = round(metres, 1)

    def key(row: dict[str, Any]) -> tuple[float, UUID]:
        return row["distance_m"], row.get("task_id") or row["deviation_id"]

    if query.cursor is not None:
        last = read_cursor(query.cursor, float, UUID)
        found = [row for row in found if key(row) > last]
    shown = sorted(found, key=key)[: query.limit]
    cursor = write_cursor(key(shown[-1])) if len(found) > len(shown) else None
    for row in shown:
        if "deviation_id" in row:
            row |= {"deviation_ids": [row.pop("deviation_id")], "status": "not_ordered"}
    deviations = by_id(session, Deviation, (id for row in shown for id in row["deviation_ids"]))
    for row in shown:
        own = [deviations[id] for id in row["deviation_ids"] if deviations[id].status in OPEN]
        own.sort(key=lambda each: -SEVERITIES.index(each.severity))
        row["severity"] = own[0].severity if own else None
        row["description"] = row["description"] or (own[0].description if own else None)
    return Page(items=[OpenWork(**row) for row in shown], next_cursor=cursor)


def _placed(
    rows: Select[*tuple[Any, ...]],
    circle: Circle,
    on_near_line: ColumnElement[bool],
    latitude: Column,
    longitude: Column,
) -> Select[*tuple[Any, ...]]:
    """What has no position of its own is taken to be anywhere along its line."""
    return rows.add_columns(
        Line.id.label("line_id"),
        Line.external_id.label("line_external_id"),
        Pylon.id.label("pylon_id"),
        Pylon.external_id.label("pylon_external_id"),
        Component.id.label("component_id"),
        Component.kind.label("component_kind"),
        latitude.label("latitude"),
        longitude.label("longitude"),
        circle.distance_m(latitude, longitude).label("distance_m"),
    ).where(circle.holds(latitude, longitude) | and_(latitude.is_(None), on_near_line))


def _tasks(circle: Circle, on_near_line: ColumnElement[bool]) -> Select[*tuple[Any, ...]]:
    # Work at no pylon, such as felling a tree, is where its only deviation was reported from.
    rows = (
        select(
            Task.id.label("task_id"),
            Task.kind.label("task_kind"),
            Task.description,
            Task.deviation_ids,
            Task.work_order_id,
            WorkOrder.status,
            WorkOrder.title,
            WorkOrder.contractor,
            WorkOrder.due_on,
            WorkOrder.needs_disconnection,
        )
        .select_from(Task)
        .join(WorkOrder)
        .outerjoin(Pylon, Pylon.id == Task.pylon_id)
        .join(Line, Line.id == func.coalesce(Pylon.line_id, WorkOrder.line_id))
        .outerjoin(Component, Component.id == Task.component_id)
        .outerjoin(
            Deviation,
            and_(Deviation.id == Task.deviation_ids[1], func.cardinality(Task.deviation_ids) == 1),
        )
        .where(Task.status == "open")
    )
    return _placed(rows, circle, on_near_line, *_position())


def _unordered(circle: Circle, on_near_line: ColumnElement[bool]) -> Select[*tuple[Any, ...]]:
    links = answered().subquery()
    rows = (
        select(Deviation.id.label("deviation_id"), Deviation.description)
        .select_from(Deviation)
        .join(Line, Line.id == Deviation.line_id)
        .outerjoin(Pylon, Pylon.id == Deviation.pylon_id)
        .outerjoin(Component, Component.id == Deviation.component_id)
        .where(Deviation.status == "accepted")
        .where(~select(links).where(links.c.deviation_id == Deviation.id).exists())
    )
    return _placed(rows, circle, on_near_line, *_position())


def _position() -> tuple[Column, Column]:
    return (
        func.coalesce(Pylon.latitude, Deviation.latitude),
        func.coalesce(Pylon.longitude, Deviation.longitude),
    )


def _line_distances(session: Session, circle: Circle, ids: set[UUID]) -> dict[UUID, float]:
    nearest = func.min(circle.distance_m(Pylon.latitude, Pylon.longitude))
    pylons = select(Pylon.line_id, nearest).where(
        Pylon.line_id == among(list(ids)), circle.holds(Pylon.latitude, Pylon.longitude)
    )
    distances = dict(session.execute(pylons.group_by(Pylon.line_id)).all())
    for id, line in by_id(session, Line, ids).items():
        if line.geometry:
            distances[id] = distance_to_line_m(line.geometry, circle.longitude, circle.latitude)
    return distances
