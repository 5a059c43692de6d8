"""The condition of many stored transformers, in a constant number of queries."""

from collections.abc import Iterable, Sequence
from datetime import date
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.core.parameters import store
from gridlife.kit import clock
from gridlife.kit.schemas import ParameterChoice, ParameterVersion
from gridlife.transformers.condition import tables
from gridlife.transformers.condition.grade import grade_unit
from gridlife.transformers.condition.schemas import GradeOverride, TransformerCondition
from gridlife.transformers.condition.thresholds import THRESHOLDS, TransformerThresholds
from gridlife.transformers.oil_samples.load import load_samples
from gridlife.transformers.register.units import TransformerUnit


def load_overrides(
    session: Session, ids: Iterable[UUID], as_of: date | None = None
) -> dict[UUID, list[GradeOverride]]:
    """Each transformer's overrides up to and on `as_of`, oldest first."""
    found: dict[UUID, list[GradeOverride]] = {id: [] for id in ids}
    table = tables.GradeOverride
    rows = select(table).where(
        table.transformer_id == among(found), table.assessed_on <= (as_of or clock.today())
    )
    for row in session.scalars(rows.order_by(table.assessed_on, table.id)):
        found[row.transformer_id].append(GradeOverride.model_validate(row))
    return found


def load_thresholds(
    session: Session, choice: ParameterChoice | None, field: str = "thresholds"
) -> tuple[TransformerThresholds, TransformerThresholds | None, ParameterVersion]:
    """The chosen limits, the default ones if those are others, and the version of the chosen."""
    limits, version = store.load(session, THRESHOLDS, choice, field)
    if choice in (None, ParameterChoice()):
        return limits, None, version
    return limits, store.load(session, THRESHOLDS, None, field)[0], version


def load_conditions(
    session: Session,
    units: Sequence[TransformerUnit],
    as_of: date | None = None,
    thresholds: ParameterChoice | None = None,
    field: str = "thresholds",
    *,
    findings: bool = True,
) -> dict[UUID, TransformerCondition]:
    """The units must have been loaded for the same `as_of`.

    Without `findings`, `oil` and `gas` are None, which is far faster for a whole fleet.
    """
    as_of = as_of or clock.today()
    limits, default, version = load_thresholds(session, thresholds, field)
    ids = [unit.id for unit in units]
    samples = load_samples(session, ids, as_of, excluded=True)
    overrides = load_overrides(session, ids, as_of)
    found = {}
    for unit in units:
        own = samples[unit.id], overrides[unit.id]
        condition = grade_unit(unit, *own, limits, as_of, default, findings=findings)
        condition.parameters = [version]
        found[unit.id] = condition
    return found
