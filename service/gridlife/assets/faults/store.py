"""Entering, changing and reclassifying faults."""

from collections import Counter

from sqlalchemy import func, select, update
from sqlalchemy.orm import Session

from gridlife.assets.faults import schemas
from gridlife.assets.faults.causes import FAULT_CAUSES, CauseClass
from gridlife.assets.faults.filters import conditions
from gridlife.assets.faults.notices import first_names, notice
from gridlife.assets.faults.placing import PLACE, Place, Placer
from gridlife.assets.faults.tables import Fault
from gridlife.core.parameters.store import load
from gridlife.kit.database import lock
from gridlife.kit.errors import Conflict
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import Json, add, refuse_nulls

BULK_LOCK = "faults"
"""Held while many faults are changed, or two such changes could deadlock."""


def create(session: Session, new: schemas.NewFault) -> schemas.SavedFault:
    values = new.model_dump()
    warnings = _place(session, values) + _classify(session, values, new.cause_class)
    return _saved(add(session, Fault(**values)), warnings)


def change(session: Session, fault: Fault, patch: schemas.FaultChange) -> schemas.SavedFault:
    if fault.voided_at is not None:
        raise Conflict("The fault is voided. Restore it first.", code="voided")
    refuse_nulls(patch, but=type(patch).model_fields.keys() - {"occurred_at", "planned"})
    values, warnings = patch.model_dump(exclude_unset=True), []
    if values.keys() & {"occurred_at", *PLACE}:
        values = _kept_place(fault, values) | values
        warnings += _place(session, values, find="component_id" not in patch.model_fields_set)
    if "cause_class" in values or values.get("cause", fault.cause) != fault.cause:
        values.setdefault("cause", fault.cause)
        warnings += _classify(session, values, patch.cause_class)
    for name, value in values.items():
        setattr(fault, name, value)
    session.flush()
    return _saved(fault, warnings)


def _kept_place(fault: Fault, sent: Json) -> Json:
    """The stored place, without what followed from the fields that are now changed."""
    kept = {name: getattr(fault, name) for name in ("occurred_at", *PLACE)}
    changed = {name for name in kept if sent.get(name, kept[name]) != kept[name]}
    stale: set[str] = set()
    if "component_id" in changed and sent["component_id"] is not None:
        stale |= {"line_id", "pylon_id", "kind", "material"}
    if "pylon_id" in changed:
        stale |= {"component_id"} | ({"line_id"} if sent["pylon_id"] else set())
    if "line_id" in changed:
        stale |= {"component_id", "pylon_id"}
    if "kind" in changed:
        stale |= {"component_id", "material"}
    if fault.component_id is not None and sent.get("component_id", True):
        stale.add("material")
    return kept | dict.fromkeys(stale)


def _place(session: Session, values: Json, *, find: bool = True) -> list[Notice]:
    place = Place(values["occurred_at"], **{name: values[name] for name in PLACE}, find=find)
    place = Placer(session, [place]).settle(place)
    values.update(place.fields())
    feeders = [place.feeder or ""] if place.doubt == "unknown_feeder" else []
    return [notice(place.doubt, count=1, **first_names(feeders))] if place.doubt else []


def _classify(session: Session, values: Json, stated: CauseClass | None) -> list[Notice]:
    causes, cause = load(session, FAULT_CAUSES)[0], values["cause"]
    values.update(cause_class=stated or causes.classify(cause), cause_class_stated=bool(stated))
    unlisted = not stated and causes.lacks(cause)
    return [notice("unclassified_cause", count=1, names=cause)] if unlisted else []


def _saved(fault: Fault, warnings: list[Notice]) -> schemas.SavedFault:
    return schemas.SavedFault.model_validate(fault).model_copy(update={"warnings": warnings})


def reclassify(session: Session, request: schemas.Reclassification) -> schemas.Reclassified:
    causes, version = load(session, FAULT_CAUSES, request.causes, "causes")
    chosen = [~Fault.cause_class_stated, *conditions(session, request)]
    lock(session, BULK_LOCK)
    group = Fault.cause, Fault.cause_class
    rows = select(*group, func.count()).where(*chosen).group_by(*group).order_by(*group)
    changes, unlisted = [], Counter[str]()
    for cause, old, count in session.execute(rows).all():
        if cause is not None and causes.lacks(cause):
            unlisted[cause] += count
        if (new := causes.classify(cause)) == old:
            continue
        changes.append(schemas.ClassChange(cause=cause, from_class=old, to_class=new, faults=count))
        if not request.dry_run:
            same = update(Fault).where(*chosen, Fault.cause == cause, Fault.cause_class == old)
            session.execute(same.values(cause_class=new))
    warnings = []
    if count := unlisted.total():
        warnings.append(notice("unclassified_cause", count=count, **first_names(unlisted)))
    return schemas.Reclassified(
        changed=sum(each.faults for each in changes),
        changes=changes,
        dry_run=request.dry_run,
        parameters=[version],
        warnings=warnings,
    )
