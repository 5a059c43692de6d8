"""Creating, correcting and replacing transformers, by the register's own rules."""

from typing import Any
from uuid import UUID

from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register import assets
from gridlife.assets.register import schemas as register
from gridlife.assets.register.tables import Component
from gridlife.kit.errors import Invalid
from gridlife.kit.paging import Page, page
from gridlife.kit.tables import add, check_version, refuse_nulls
from gridlife.transformers.register.catalogue import known_term
from gridlife.transformers.register.load import fetch_transformer, fitting
from gridlife.transformers.register.schemas import (
    NewTransformer,
    Transformer,
    TransformerChange,
    TransformerQuery,
    TransformerReplacement,
)
from gridlife.transformers.register.tables import KIND, Design
from gridlife.transformers.register.units import TransformerDesign

_IDENTITY = {"name", "district", "manufacturer", "serial_number"}
_IN_REGISTER = {"external_id", "installed_year", "attributes"}


def _sent(body: BaseModel, names: set[str]) -> dict[str, Any]:
    return body.model_dump(include=names & body.model_fields_set)


def _joined(component: Component | register.Component, design: Design | None) -> Transformer:
    names = Transformer.model_fields.keys() & register.Component.model_fields.keys()
    fields = {name: getattr(component, name) for name in names}
    if design is not None:
        fields |= {name: getattr(design, name) for name in _IDENTITY}
        fields["design"] = TransformerDesign.model_validate(design)
        # The sum rises with a change to either row, so one ETag guards both.
        fields["version"] += design.version
        fields["updated_at"] = max(component.updated_at, design.updated_at)
    return Transformer(**fields)


def to_schema(session: Session, component: Component) -> Transformer:
    return _joined(component, session.get(Design, component.id))


def listed(session: Session, query: TransformerQuery) -> Page[Transformer]:
    rows = select(Component).outerjoin(Design, Design.id == Component.id).where(*fitting(query))
    if query.status != "all":
        retired = Component.retired_at.is_not(None)
        rows = rows.where(retired if query.status == "retired" else ~retired)
    found = page(session, rows, query, register.Component, Component.id)
    ids = [component.id for component in found.items]
    designs = {row.id: row for row in session.scalars(select(Design).where(Design.id.in_(ids)))}
    return Page(
        items=[_joined(component, designs.get(component.id)) for component in found.items],
        next_cursor=found.next_cursor,
    )


def to_change(session: Session, id: UUID, if_match: str | None) -> Component:
    """Its component, whose lock also guards the design data."""
    component = fetch_transformer(session, id, lock=True)
    check_version("transformer", to_schema(session, component).version, if_match)
    return component


def _check(design: Design) -> None:
    if design.voltage_kv and (design.secondary_voltage_kv or 0) > design.voltage_kv:
        raise Invalid(
            f"is above voltage_kv, {design.voltage_kv:g}, which is the highest winding's.",
            field="design.secondary_voltage_kv",
        )
    if design.tap_changer == "none" and design.tap_changer_gas_exchange:
        raise Invalid("the unit has no tap changer.", field="design.tap_changer_gas_exchange")


def _describe(
    session: Session, component: Component, body: TransformerChange | TransformerReplacement
) -> Transformer:
    given = _sent(body, _IDENTITY) | body.design.model_dump(exclude_unset=True)
    if body.design.barriers:
        for code in body.design.barriers:
            known_term(session, "barrier", code, field="design.barriers")
        given["barriers"] = list(dict.fromkeys(body.design.barriers))
    if given:
        design = session.get(Design, component.id) or Design(id=component.id)
        for name, value in given.items():
            setattr(design, name, value)
        _check(design)
        add(session, design)
    return to_schema(session, component)


def create(session: Session, new: NewTransformer) -> Transformer:
    part = register.NewComponent(kind=KIND, site=new.site, **_sent(new, _IN_REGISTER))
    return _describe(session, assets.create_component(session, part), new)


def update(session: Session, component: Component, patch: TransformerChange) -> Transformer:
    refuse_nulls(patch, but=_IDENTITY | _IN_REGISTER)
    component.site = patch.site or component.site
    part = register.ComponentChange(**_sent(patch, _IN_REGISTER))
    return _describe(session, assets.update_component(session, component, part), patch)


def replace(session: Session, old: Component, new: TransformerReplacement) -> Transformer:
    """A trigger hands on what belongs to the place, so imports and work orders do that too."""
    part = register.Replacement(**_sent(new, set(register.Replacement.model_fields)))
    return _describe(session, assets.replace(session, old.id, part), new)
