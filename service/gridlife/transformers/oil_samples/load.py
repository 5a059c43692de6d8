"""The samples of many transformers, in one query."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from uuid import UUID

from pydantic_core import from_json
from sqlalchemy import Text, cast, select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.transformers.oil_samples.readings import Reading, Total, tdcg
from gridlife.transformers.oil_samples.tables import OilSample


@dataclass(frozen=True, slots=True)
class LabSample:
    """May be a field of a schema. What was not reported has no key in `ppm` or `oil`."""

    id: UUID
    sampled_on: date
    ppm: dict[str, Reading] = field(default_factory=dict)
    """By the names of `schemas.DissolvedGases`."""
    oil: dict[str, Reading] = field(default_factory=dict)
    """By the names of `schemas.OilTests`."""
    oil_temperature_c: float | None = None
    reported_tdcg_ppm: float | None = None
    exclusion_reason: str | None = None

    @property
    def excluded(self) -> bool:
        return self.exclusion_reason is not None

    @property
    def tdcg(self) -> Total | None:
        return tdcg(self.ppm)


class _Readings(dict[float | str, Reading]):
    """Equal figures share one reading."""

    def __missing__(self, written: float | str) -> Reading:
        reading = self[written] = Reading.of(written)
        return reading


def load_samples(
    session: Session, ids: Iterable[UUID], as_of: date | None = None, *, excluded: bool = False
) -> dict[UUID, list[LabSample]]:
    """Each transformer's samples up to and on `as_of`, oldest first; two may share a day.

    Excluded samples are left out unless `excluded` is set.
    """
    found: dict[UUID, list[LabSample]] = {id: [] for id in ids}
    table, readings = OilSample, _Readings()
    rows = select(
        table.transformer_id,
        table.id,
        table.sampled_on,
        cast(table.ppm, Text),
        cast(table.oil, Text),
        table.oil_temperature_c,
        table.reported_tdcg_ppm,
        table.exclusion_reason,
    ).where(table.transformer_id == among(found))
    if as_of is not None:
        rows = rows.where(table.sampled_on <= as_of)
    if not excluded:
        rows = rows.where(table.excluded_at.is_(None))
    for owner, id, day, ppm, oil, warmth, total, reason in session.execute(
        rows.order_by(table.sampled_on, table.id)
    ):
        gases = {name: readings[written] for name, written in from_json(ppm).items()}
        tests = {name: readings[written] for name, written in from_json(oil).items()}
        found[owner].append(LabSample(id, day, gases, tests, warmth, total, reason))
    return found
