"""Entering and changing samples, and showing them with their warnings."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from uuid import UUID

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from gridlife.kit.errors import Conflict, Invalid
from gridlife.kit.paging import equal_to
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import Json, add, refuse_nulls
from gridlife.transformers.oil_samples import schemas
from gridlife.transformers.oil_samples.load import load_samples
from gridlife.transformers.oil_samples.placing import Tenures
from gridlife.transformers.oil_samples.plausibility import SampleDoubt, check
from gridlife.transformers.oil_samples.readings import tdcg
from gridlife.transformers.oil_samples.tables import OilSample
from gridlife.transformers.register.load import fetch_transformer, load_units

GROUPS = ("ppm", "oil")


def create(session: Session, new: schemas.NewOilSample) -> OilSample:
    sample = OilSample(ppm={}, oil={})
    _set(session, sample, new.model_dump())
    return add(session, sample)


def change(session: Session, sample: OilSample, patch: schemas.OilSampleChange) -> OilSample:
    refuse_nulls(patch, but=type(patch).model_fields.keys() - {"transformer_id", "sampled_on"})
    with session.no_autoflush:
        _set(session, sample, patch.model_dump(exclude_unset=True))
    session.flush()
    return sample


def _set(session: Session, sample: OilSample, values: Json) -> None:
    for name, value in values.items():
        if name in GROUPS:
            merged = getattr(sample, name) | value
            setattr(sample, name, {key: v for key, v in merged.items() if v is not None})
        else:
            setattr(sample, name, value)
    if not sample.ppm and not sample.oil:
        raise Invalid("A sample needs at least one reading in `ppm` or `oil`.", code="no_readings")
    if values.keys() & {"transformer_id", "sampled_on"}:
        owner = fetch_transformer(session, sample.transformer_id, field="transformer_id").id
        Tenures(session, [owner]).by_id[owner].refuse_outside(sample.sampled_on)
    if sample.external_id is None:
        twins = select(OilSample.id).filter_by(
            transformer_id=sample.transformer_id, sampled_on=sample.sampled_on, external_id=None
        )
        if (twin := session.scalar(twins)) not in (None, sample.id):
            raise Conflict(
                f"the sample {twin} is of the same day. Add the readings to that one, or give "
                "this one an external_id.",
                code="already_exists",
                field="sampled_on",
            )


def conditions(query: schemas.OilSampleFilter) -> list[ColumnElement[bool]]:
    found = equal_to(OilSample, query, "transformer_id", "external_id")
    if query.from_date is not None:
        found.append(OilSample.sampled_on >= query.from_date)
    if query.to_date is not None:
        found.append(OilSample.sampled_on <= query.to_date)
    if query.status != "all":
        included = OilSample.excluded_at.is_(None)
        found.append(included if query.status == "included" else ~included)
    return found


def doubts_of(session: Session, transformers: Collection[UUID]) -> dict[UUID, list[SampleDoubt]]:
    """Never stored: a later sample or a logged treatment changes them."""
    samples = load_samples(session, transformers)
    units = load_units(session, transformers)
    return {unit.id: check(samples[unit.id], unit.measures) for unit in units}


def explain(session: Session, samples: Sequence[schemas.OilSample]) -> None:
    """Fill in what is worked out rather than stored."""
    warnings: defaultdict[UUID, list[Notice]] = defaultdict(list)
    for doubts in doubts_of(session, {sample.transformer_id for sample in samples}).values():
        for doubt in doubts:
            warnings[doubt.sample_id].append(doubt.notice)
    for sample in samples:
        total = tdcg(sample.ppm.reported())
        sample.tdcg_ppm = total.ppm if total else None
        sample.warnings = warnings[sample.id]


def to_schema(session: Session, stored: OilSample) -> schemas.OilSample:
    session.flush()
    sample = schemas.OilSample.model_validate(stored)
    explain(session, [sample])
    return sample
