"""Reads the fault log, and places each record under a component and a cause."""

from typing import Any

from sqlalchemy import Select, case, func, or_, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.assets.faults.causes import FAULT_CAUSES
from gridlife.assets.faults.exposure import window
from gridlife.assets.faults.tables import Fault
from gridlife.assets.register.tables import Component, Line
from gridlife.core.jobs.kinds import Frozen
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.tabular import fold
from gridlife.reliability.fault_rates.estimate.request import (
    MAX_RECORDS,
    FaultRateEstimateInputs,
    FaultRateEstimateRequest,
    FaultRateOutage,
    FaultRateRecord,
    FaultRateSettings,
)
from gridlife.reliability.fault_rates.estimate.run import check
from gridlife.reliability.fault_rates.estimate.selection import five_years_before
from gridlife.reliability.fault_rates.parameters import FAULT_RATES
from gridlife.reliability.fault_rates.schemas import FaultComponent, FaultRateCause

_NAMES: dict[FaultRateCause | None, tuple[str, ...]] = {
    "weather": (
        *("weather", "wind", "storm", "snow", "ice", "snow or ice", "vegetation"),
        *("VIND", "SNØ/IS", "VEGETASJON"),
    ),
    "lightning": ("lightning", "TORDENVÆR"),
    "animals": ("animals", "birds", "birds or animals", "FUGL/DYR"),
    "digging": ("digging", "GRAVING/SPRENGNING"),
    "construction": ("construction", "construction work", "ANLEGGSARBEID"),
    "other": ("other", "ANNET"),
    None: ("", "unknown", "UKJENT", "IKKE KLARLAGT", "ÅRSAK IKKE KLARLAGT"),
}
_OVERHEAD = (
    *("conductor", "insulator", "pole", "crossarm", "foundation"),
    *("joint", "guy", "tie", "earth_wire"),
)
_KINDS: dict[str, FaultComponent] = {
    "cable": "cable",
    "transformer": "substation",
    "switch": "switch",
    **dict.fromkeys(_OVERHEAD, "bare_overhead"),
}
_COVERED = ("blx", "bll")


def gather(session: Session, request: FaultRateEstimateRequest) -> Frozen[FaultRateEstimateInputs]:
    if request.to_date > clock.today():
        raise Invalid(
            "the period runs into the future, which would make the rates too low. End it today "
            "or earlier.",
            field="to_date",
        )
    base, base_version = load(session, FAULT_RATES, request.base, "base")
    causes, causes_version = load(session, FAULT_CAUSES, request.fault_causes, "fault_causes")
    groups = {fold(name): group for group, names in _NAMES.items() for name in names}
    groups |= {fold(name): None for name in causes.unknown if fold(name) not in groups}
    groups |= {fold(name): group for name, group in request.cause_groups.items()}

    records = _stored(session, request) if request.records is None else request.records
    names = {record.cause or "" for record in records}
    group_of = {name: groups.get(fold(name), "other") for name in names}
    class_of = {name: causes.classify(name) for name in names}
    outages = [
        FaultRateOutage(
            id=record.id or str(number),
            day=clock.local_date(record.occurred_at),
            duration_minutes=record.duration_minutes,
            customer_minutes=_customer_minutes(record),
            voltage_kv=record.voltage_kv,
            planned=record.planned,
            area=record.area,
            component=record.component,
            cause=group_of[record.cause or ""]
            or ("other" if record.cause_class == "wear" else None),
            cause_class=record.cause_class or class_of[record.cause or ""],
        )
        for number, record in enumerate(records, 1)
    ]
    inputs = FaultRateEstimateInputs(
        settings=FaultRateSettings(
            **{name: getattr(request, name) for name in FaultRateSettings.model_fields}
        ),
        outages=outages,
        unrecognised_causes=sorted(n for n in names if fold(n) not in groups and causes.lacks(n)),
        base=base,
        parameters=[base_version, causes_version],
    )
    check(inputs)
    return Frozen(inputs, parameters=inputs.parameters)


def _customer_minutes(record: FaultRateRecord) -> float | None:
    if record.customer_minutes is not None:
        return record.customer_minutes
    if record.customers_interrupted is None or record.duration_minutes is None:
        return None
    return record.customers_interrupted * record.duration_minutes


def _stored(session: Session, request: FaultRateEstimateRequest) -> list[FaultRateRecord]:
    """The period's faults, and the earlier ones that the major event threshold rests on."""
    catalogue = materials_by_kind(session)
    for kind in request.component_kinds:
        if kind not in catalogue:
            raise unknown("kind", kind, catalogue, field="component_kinds")
    kinds = _KINDS | request.component_kinds
    start, end = window(min(request.from_date, five_years_before(request.to_date)), request.to_date)
    conductors_covered = (
        select(func.bool_and(Component.material.in_(_COVERED)))
        .where(Component.line_id == Fault.line_id, Component.kind == "conductor")
        .where(
            or_(
                Fault.pylon_id.is_(None),
                Component.pylon_id.is_(None),
                Component.pylon_id == Fault.pylon_id,
            )
        )
        .where(Component.stood_at(Fault.occurred_at))
        .correlate(Fault)
        .scalar_subquery()
    )
    covered = case(
        ((Fault.kind == "conductor") & Fault.material.is_not(None), Fault.material.in_(_COVERED)),
        (Fault.kind.in_([k for k in kinds if kinds[k] == "bare_overhead"]), conductors_covered),
    )
    query: Select[*tuple[Any, ...]] = (
        select(Fault, Line.voltage_kv, Line.district, covered)
        .outerjoin(Line, Line.id == Fault.line_id)
        .where(Fault.voided_at.is_(None), Fault.occurred_at.between(start, end))
        .order_by(Fault.occurred_at, Fault.id)
        .limit(MAX_RECORDS + 1)
    )
    rows = session.execute(query).all()
    if len(rows) > MAX_RECORDS:
        raise Invalid(
            f"the log has more than {MAX_RECORDS:,} faults in this time. Shorten the period, or "
            "send a part of them as records.",
            field="from_date",
        )
    return [
        FaultRateRecord.model_construct(
            id=fault.external_id or str(fault.id),
            occurred_at=fault.occurred_at,
            duration_minutes=fault.duration_minutes,
            customers_interrupted=fault.customers_interrupted,
            customer_minutes=fault.customer_minutes,
            voltage_kv=fault.voltage_kv or voltage,
            planned=fault.planned,
            area=fault.area or district,
            component="covered_overhead"
            if is_covered
            else fault.kind and kinds.get(fault.kind, "other"),
            cause=fault.cause,
            cause_class=fault.cause_class,
        )
        for fault, voltage, district, is_covered in rows
    ]
