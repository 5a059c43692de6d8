"""What the register and the fault log say of the lines that branches are linked to."""

from collections import defaultdict
from collections.abc import Sequence
from uuid import UUID

from sqlalchemy import case, func, or_, select
from sqlalchemy.orm import Session

from gridlife.assets.faults.exposure import window
from gridlife.assets.faults.tables import Fault
from gridlife.assets.register import geometry
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Line
from gridlife.kit import clock
from gridlife.kit.schemas import Notice
from gridlife.reliability.fault_rates.estimate.selection import MOMENTARY_MINUTES, five_years_before
from gridlife.reliability.indices.inputs import ReliabilityFaultLog
from gridlife.reliability.indices.notices import about
from gridlife.reliability.networks.schemas import NetworkBranch, NetworkContent

LENGTH_TOLERANCE = 0.1


def length_warnings(
    session: Session, branches: Sequence[NetworkBranch], line_ids: list[UUID]
) -> list[Notice]:
    """Of these lines, those that their branches may not cover."""
    linked_km: dict[UUID | None, float] = defaultdict(float)
    for branch in branches:
        linked_km[branch.line_id] += branch.length_km
    unmeasured = case((Line.length_km.is_(None), Line.geometry))
    rows = select(Line.id, Line.name, Line.external_id, Line.length_km, unmeasured)
    differing, unknown = [], []
    for id, name, external_id, km, course in session.execute(
        rows.where(Line.id == among(line_ids))
    ):
        label = name or external_id or str(id)
        length = geometry.length_km(course) if course else km
        if not length:
            unknown.append(label)
        elif abs(linked_km[id] - length) > LENGTH_TOLERANCE * length:
            differing.append(f"{label}: {linked_km[id]:g} / {length:g} km")
    return [
        *about("register_wear_length_mismatch", sorted(differing)),
        *about("register_wear_length_unknown", sorted(unknown)),
    ]


def logged_faults(session: Session, network: NetworkContent) -> ReliabilityFaultLog | None:
    """The period is that of the whole log, since one line's faults say little of what it covers."""
    ids = sorted({branch.line_id for branch in network.branches if branch.line_id})
    if not ids:
        return None
    span = select(func.min(Fault.occurred_at), func.max(Fault.occurred_at)).where(Fault.counted())
    earliest, latest = session.execute(span).one()
    if earliest is None:
        return None
    last = clock.local_date(latest)
    first = max(clock.local_date(earliest), five_years_before(last))
    if (last - first).days + 1 < 365:
        return None
    counts = (
        select(Fault.line_id, func.count())
        .where(Fault.line_id == among(ids), Fault.counted())
        .where(Fault.occurred_at.between(*window(first, last)))
        .where(or_(Fault.duration_minutes.is_(None), Fault.duration_minutes > MOMENTARY_MINUTES))
        .group_by(Fault.line_id)
    )
    faults = {id: count for id, count in session.execute(counts) if id}
    return ReliabilityFaultLog(from_date=first, to_date=last, faults=faults) if faults else None
