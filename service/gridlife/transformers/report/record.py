"""All that a report says of a stored unit, frozen with the job."""

from datetime import date
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.kit import clock
from gridlife.kit.schemas import Notice, ParameterChoice, ParameterVersion, Schema
from gridlife.transformers.condition.grade import grade_unit
from gridlife.transformers.condition.load import load_overrides, load_thresholds
from gridlife.transformers.condition.schemas import TransformerCondition
from gridlife.transformers.condition.thresholds import TransformerThresholds
from gridlife.transformers.life.load import load_estimates
from gridlife.transformers.life.schemas import LifeEstimate, ModelName
from gridlife.transformers.oil_samples.load import LabSample, load_samples
from gridlife.transformers.oil_samples.plausibility import check
from gridlife.transformers.register.load import load_unit
from gridlife.transformers.register.tables import Term
from gridlife.transformers.register.units import TransformerUnit


class TransformerRecord(Schema):
    unit: TransformerUnit
    samples: list[LabSample]
    """Oldest first, the excluded ones too."""
    doubts: dict[UUID, list[Notice]]
    """By sample, for those that count and look implausible."""
    condition: TransformerCondition
    estimates: dict[ModelName, LifeEstimate]
    thresholds: TransformerThresholds
    terms: dict[str, tuple[str, str]]
    """The catalogue's English and Norwegian names of its events, measures and barriers."""

    @property
    def parameters(self) -> list[ParameterVersion]:
        return self.condition.parameters

    @property
    def sample_warnings(self) -> list[Notice]:
        return [each for sample in self.samples for each in self.doubts.get(sample.id, ())]


def load_record(
    session: Session, id: UUID, as_of: date | None, thresholds: ParameterChoice
) -> TransformerRecord:
    as_of = as_of or clock.today()
    unit = load_unit(session, id, as_of, field="transformer_id")
    limits, default, version = load_thresholds(session, thresholds)
    samples = load_samples(session, [id], as_of, excluded=True)[id]
    overrides = load_overrides(session, [id], as_of)[id]
    condition = grade_unit(unit, samples, overrides, limits, as_of, default)
    condition.parameters = [version]
    codes = [e.kind for e in unit.events] + [m.kind for m in unit.measures]
    terms = session.scalars(
        select(Term).where(Term.code.in_({*codes, *(unit.design.barriers or ())}))
    )
    doubts: dict[UUID, list[Notice]] = {}
    for doubt in check(samples, unit.measures):
        doubts.setdefault(doubt.sample_id, []).append(doubt.notice)
    return TransformerRecord(
        unit=unit,
        samples=samples,
        doubts=doubts,
        condition=condition,
        estimates=load_estimates(session, [id], as_of)[id],
        thresholds=limits,
        terms={term.code: (term.name_en, term.name_nb) for term in terms},
    )
