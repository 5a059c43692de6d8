"""The rules for creating, correcting, replacing and retiring assets."""

from datetime import datetime
from uuid import UUID

from sqlalchemy import ColumnElement, func, select, update
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import known_kind
from gridlife.assets.register import schemas
from gridlife.assets.register.tables import Asset, Component, Line, Pylon
from gridlife.kit import clock
from gridlife.kit.errors import Conflict, Invalid
from gridlife.kit.tables import Row, add, change, fetch, fetch_to_change


def _in_service(asset: Asset) -> None:
    if asset.retired_at is not None:
        raise Conflict(
            f"The {asset.noun} {asset.external_id or asset.id} was retired on "
            f"{clock.local_date(asset.retired_at)}.",
            code="retired",
        )


def _parent(session: Session, table: type[Row], id: UUID, field: str) -> Row:
    """Locked, so that it cannot be retired while something is being put on it."""
    parent = fetch(session, table, id, field=field, lock=True)
    assert isinstance(parent, Asset)
    _in_service(parent)
    return parent


def _check_year(year: int | None, retired_at: datetime | None = None) -> None:
    if year is None:
        return
    if year > clock.today().year:
        raise Invalid(f"{year} is in the future.", field="installed_year")
    if retired_at is not None and year > clock.local_date(retired_at).year:
        raise Invalid(f"{year} is after it was retired.", field="installed_year")


def _check_position(latitude: float | None, longitude: float | None) -> None:
    if (latitude is None) != (longitude is None):
        missing = "latitude" if latitude is None else "longitude"
        raise Invalid("give both latitude and longitude, or neither.", field=missing)


def create_line(session: Session, new: schemas.LineFields) -> Line:
    _check_year(new.installed_year)
    return add(session, Line(**new.model_dump()))


def update_line(session: Session, line: Line, patch: schemas.LineFields) -> Line:
    _check_year(patch.installed_year, line.retired_at)
    return change(session, line, patch)


def create_pylon(session: Session, new: schemas.NewPylon) -> Pylon:
    _parent(session, Line, new.line_id, "line_id")
    _check_year(new.installed_year)
    _check_position(new.latitude, new.longitude)
    return add(session, Pylon(**new.model_dump()))


def update_pylon(session: Session, pylon: Pylon, patch: schemas.PylonChange) -> Pylon:
    given = patch.model_dump(exclude_unset=True)
    if "line_id" in given and patch.line_id != pylon.line_id:
        if patch.line_id is None:
            raise Invalid("a pylon must be on a line.", field="line_id")
        _parent(session, Line, patch.line_id, "line_id")
    _check_year(patch.installed_year, pylon.retired_at)
    _check_position(given.get("latitude", pylon.latitude), given.get("longitude", pylon.longitude))
    return change(session, pylon, patch)


def _settle_dates(component: Component, given: schemas.ComponentFields) -> None:
    """Keep `installed_at` and `installed_year` in agreement, whichever of them was given."""
    if component.installed_at is not None:
        year = clock.local_date(component.installed_at).year
        if given.installed_at is None:
            if year != component.installed_year:
                component.installed_at = None
        elif clock.in_future(given.installed_at):
            raise Invalid("is in the future.", field="installed_at")
        elif component.retired_at is not None and given.installed_at > component.retired_at:
            raise Invalid("is after it was retired.", field="installed_at")
        elif given.installed_year not in (None, year):
            raise Invalid(f"`installed_at` is in {year}.", field="installed_year")
        else:
            component.installed_year = year
    _check_year(component.installed_year, component.retired_at)


def create_component(session: Session, new: schemas.NewComponent) -> Component:
    component = Component(**new.model_dump())
    kind = known_kind(session, new.kind, new.material)
    component.unit = new.unit or kind.unit
    if new.quantity is None and component.unit == "piece":
        component.quantity = 1
    if new.pylon_id is not None:
        component.line_id = _parent(session, Pylon, new.pylon_id, "pylon_id").line_id
        if new.line_id not in (None, component.line_id):
            raise Invalid(f"the pylon is on the line {component.line_id}.", field="line_id")
    elif new.line_id is not None:
        _parent(session, Line, new.line_id, "line_id")
    elif new.site is None:
        raise Invalid("say where it sits: give pylon_id, line_id or site.", field="pylon_id")
    _settle_dates(component, new)
    return add(session, component)


def update_component(
    session: Session, component: Component, patch: schemas.ComponentFields
) -> Component:
    kind = known_kind(session, component.kind, patch.material)
    for name in patch.model_fields_set:
        setattr(component, name, getattr(patch, name))
    component.unit = component.unit or kind.unit
    _settle_dates(component, patch)
    with session.no_autoflush:
        before = session.get(Component, component.replaces_id) if component.replaces_id else None
    if before is not None and before.retired_at is not None:
        _follow(component, before.retired_at)
    session.flush()
    return component


def _follow(successor: Component, vacant_from: datetime) -> None:
    """Two components never stand in one place at once, or a grade would count for both."""
    day = clock.local_date(vacant_from)
    if successor.installed_at is None and successor.installed_year == day.year:
        successor.installed_at = vacant_from
    if (successor.installed_year or 0) < day.year or (
        successor.installed_at is not None and successor.installed_at < vacant_from
    ):
        raise Invalid(
            f"it cannot be older than the retirement of the component it replaced, on {day}.",
            field="installed_year",
        )


def retire(
    session: Session,
    asset: Asset,
    moment: datetime | None,
    reason: str | None,
    field: str = "retired_at",
) -> datetime:
    """Retire an asset and all that sits on it. Returns when."""
    _in_service(asset)
    if moment is not None and clock.in_future(moment):
        raise Invalid("is in the future. Record it once it has happened.", field=field)
    if isinstance(asset, Line):
        # Replacements under way hold their pylon. Let them finish before reading the time.
        session.execute(
            select(Pylon.id).filter_by(line_id=asset.id).with_for_update(key_share=True)
        )
    moment = min(moment or clock.now(), clock.now())
    if (asset.installed_year or 0) > clock.local_date(moment).year:
        raise Invalid(f"is before it was installed, in {asset.installed_year}.", field=field)

    standing: ColumnElement[bool] = Component.retired_at.is_(None)
    if isinstance(asset, Line):
        standing &= Component.line_id == asset.id
    else:
        standing &= (Component.pylon_id if isinstance(asset, Pylon) else Component.id) == asset.id
    retired = {"retired_at": moment, "retirement_reason": reason}
    if isinstance(asset, Line):
        pylons = update(Pylon).where(Pylon.line_id == asset.id, Pylon.retired_at.is_(None))
        session.execute(pylons.values(retired))
    newer = select(func.min(Component.installed_year))
    if year := session.scalar(newer.where(standing, Component.service_start() > moment)):
        raise Invalid(f"is before a component's installation, in {year}.", field=field)
    session.execute(update(Component).where(standing).values(retired))
    asset.retired_at, asset.retirement_reason = moment, reason
    session.flush()
    session.refresh(asset)
    return moment


def replace(
    session: Session, id: UUID, new: schemas.Replacement, if_match: str | None = None
) -> Component:
    """Retire a component and start its successor at the same moment."""
    place = fetch(session, Component, id)
    if place.pylon_id is not None:
        _parent(session, Pylon, place.pylon_id, "pylon_id")
    elif place.line_id is not None:
        _parent(session, Line, place.line_id, "line_id")
    old = fetch_to_change(session, Component, id, if_match)
    known_kind(session, old.kind, new.material)
    moment = retire(session, old, new.replaced_at, new.reason or "replaced", "replaced_at")
    return add(
        session,
        Component(
            external_id=new.external_id or old.external_id,
            line_id=old.line_id,
            pylon_id=old.pylon_id,
            site=old.site,
            kind=old.kind,
            material=new.material or old.material,
            quantity=new.quantity or old.quantity,
            unit=old.unit,
            installed_at=moment,
            installed_year=clock.local_date(moment).year,
            attributes=new.attributes,
            replaces_id=old.id,
            original_id=old.original_id or old.id,
        ),
    )
