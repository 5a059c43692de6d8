"""Reading many transformers at once, in three queries."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import Any
from uuid import UUID

from sqlalchemy import ColumnElement, Select, select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component
from gridlife.kit import clock
from gridlife.kit.errors import GridlifeError, Invalid, NotFound
from gridlife.kit.paging import equal_to
from gridlife.kit.tables import fetch
from gridlife.transformers.register.tables import KIND, Design, Event, Measure, Term, is_transformer
from gridlife.transformers.register.units import (
    TransformerDesign,
    TransformerFilter,
    TransformerUnit,
    TransformerUnitEvent,
    TransformerUnitMeasure,
)


def _missing(id: UUID, field: str | None) -> GridlifeError:
    message = f"no power transformer has the id {id}."
    if field:
        return Invalid(message, code="unknown_transformer", field=field)
    return NotFound(message.capitalize())


def fetch_transformer(
    session: Session, id: UUID, *, field: str | None = None, lock: bool = False
) -> Component:
    """Its component, retired or not, or a 404; a 422 if the id came in `field` of the body."""
    try:
        component = fetch(session, Component, id, lock=lock)
    except NotFound:
        raise _missing(id, field) from None
    if component.kind != KIND:
        raise _missing(id, field)
    return component


def fitting(chosen: TransformerFilter) -> list[ColumnElement[bool]]:
    """Conditions on components, outer-joined to their designs."""
    return [
        is_transformer(),
        *equal_to(Component, chosen, "external_id", "site"),
        *equal_to(Design, chosen, "district", "role"),
    ]


def load_unit(
    session: Session, id: UUID, as_of: date | None = None, *, field: str | None = None
) -> TransformerUnit:
    """One transformer, or the error of `fetch_transformer`."""
    return load_units(session, [id], as_of, field=field)[0]


def load_units(
    session: Session,
    chosen: Collection[UUID] | TransformerFilter | None = None,
    as_of: date | None = None,
    *,
    field: str | None = "transformer_ids",
) -> list[TransformerUnit]:
    """Transformers in the order they were added, with their logs up to and including `as_of`.

    Ids give those units, retired or not, and an unknown one is an error that names `field`. A
    filter, or none, gives the units in service at the end of `as_of`. Design data are today's.
    """
    as_of = as_of or clock.today()
    rows = select(
        *(Component.id, Component.external_id, Component.site, Component.installed_year),
        *(Component.retired_at, Design.name, Design.district),
        *(getattr(Design, name) for name in TransformerDesign.model_fields),
    ).outerjoin(Design, Design.id == Component.id)
    if chosen is None or isinstance(chosen, TransformerFilter):
        asked: set[UUID] = set()
        standing = Component.stood_at(clock.end_of(as_of))
        rows = rows.where(*fitting(chosen or TransformerFilter()), standing)
    else:
        asked = set(chosen)
        rows = rows.where(is_transformer(), Component.id == among(asked))
    found = session.execute(rows.order_by(Component.id)).all()
    ids = {row.id for row in found}
    if asked - ids:
        raise _missing(min(asked - ids), field)

    events, measures = defaultdict(list), defaultdict(list)
    for row in session.execute(_log(Event, Event.occurred_on, ids, as_of)):
        events[row.transformer_id].append(TransformerUnitEvent.model_validate(row))
    done = _log(Measure, Measure.done_on, ids, as_of).join(Term, Term.code == Measure.kind)
    for row in session.execute(done.add_columns(Term.treats_oil)):
        measures[row.transformer_id].append(TransformerUnitMeasure.model_validate(row))
    return [
        TransformerUnit(
            id=row.id,
            label=row.name or row.external_id or row.site or str(row.id),
            external_id=row.external_id,
            site=row.site,
            district=row.district,
            installed_year=row.installed_year,
            retired_on=row.retired_at and clock.local_date(row.retired_at),
            design=TransformerDesign.model_validate(row),
            events=events[row.id],
            measures=measures[row.id],
        )
        for row in found
    ]


def _log(log: type[Event | Measure], day: Any, ids: set[UUID], as_of: date) -> Select[Any]:
    return (
        select(log.transformer_id, log.kind, day)
        .where(log.transformer_id == among(ids), log.voided_at.is_(None), day <= as_of)
        .order_by(day, log.id)
    )
