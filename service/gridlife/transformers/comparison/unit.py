"""Where the transformer stands at the start: from the request, from stored data, or from both."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from uuid import UUID

import numpy as np
from sqlalchemy.orm import Session

from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.transformers.comparison.consequences import Model
from gridlife.transformers.comparison.inputs import CountedTransformerModel
from gridlife.transformers.comparison.notices import notice
from gridlife.transformers.comparison.request import TransformerComparisonRequest
from gridlife.transformers.life.evidence import evidence_of
from gridlife.transformers.life.outlook import ModelLife, outlook, years_between
from gridlife.transformers.life.parameters import TransformerLifeParameters
from gridlife.transformers.life.schemas import AGEING, MODELS, LifeFactors, ModelState
from gridlife.transformers.report.record import TransformerRecord, load_record

NEW_WITHOUT_CURVE = ModelState(mean_years=60, p10_years=40)
"""The study's example of a new unit."""

_NOTABLE_RISK = 0.05
_LATE_MONTHS = 3


@dataclass(frozen=True)
class StoredUnit:
    """Empty for a comparison without `transformer_id`."""

    record: TransformerRecord | None = None
    label: str | None = None
    factors: LifeFactors = field(default_factory=LifeFactors)
    states: dict[Model, tuple[ModelState, float]] = field(default_factory=dict)
    """Each with the years that the unit has lasted since."""
    paper_dp: float | None = None
    parameters: list[ParameterVersion] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def stored_unit(
    session: Session,
    id: UUID,
    request: TransformerComparisonRequest,
    parameters: TransformerLifeParameters,
) -> StoredUnit:
    as_of = request.as_of or clock.today()
    record = load_record(session, id, as_of, request.thresholds)
    unit, condition = record.unit, record.condition
    if unit.retired_on and unit.retired_on <= as_of:
        raise Invalid(
            f"{unit.label} was retired on {unit.retired_on}. "
            "Give its successor or an earlier as_of.",
            code="retired",
            field="transformer_id",
        )
    first_year = request.first_year or as_of.year
    if first_year < as_of.year:
        message = f"{first_year} is before the data of {as_of}. Give an as_of in {first_year}."
        raise Invalid(message, field="first_year")
    wait = years_between(as_of, date(first_year, 1, 1))

    evidence = evidence_of(unit, condition, record.estimates)
    evidence.factors = request.factors or evidence.factors
    lives = outlook(evidence, parameters, as_of).models
    used = [m for m in request.models or MODELS if m not in request.states]
    left_out = [m for m in MODELS if m not in (request.models or MODELS)]
    measured = [s.oil.get("paper_dp") for s in record.samples if not s.excluded]
    return StoredUnit(
        record=record,
        label=unit.label,
        factors=evidence.factors,
        states={
            model: (state, lives[model].years_survived + wait)
            for model in used
            if (state := lives[model].state)
        },
        paper_dp=next((dp.value for dp in reversed(measured) if dp and dp.value), None),
        parameters=condition.parameters,
        warnings=[
            *record.sample_warnings,
            *(each for model in used for each in lives[model].notices),
            *(gap for model in left_out for gap in lives[model].gaps if gap.code != "not_sampled"),
            *(
                notice("known_risk_left_out", model=model, mean=round(life.mean, 1))
                for model in left_out
                if (life := lives[model].lifetime) and lives[model].basis != "age"
            ),
            *_on_start(request, [lives[model] for model in used], as_of, wait),
            *(condition.warnings if used else []),
        ],
    )


def _on_start(
    request: TransformerComparisonRequest, lives: list[ModelLife], as_of: date, wait: float
) -> Iterator[Notice]:
    """What follows from a start that is not `as_of`, or not 1 January."""
    if wait:
        logs = [x.lifetime.log_survival(np.array([wait]))[0] for x in lives if x.lifetime]
        if (failed := -float(np.expm1(sum(logs)))) >= _NOTABLE_RISK:
            year, percent = request.first_year or as_of.year, round(100 * failed)
            yield notice("risk_before_first_year", first_year=year, percent=percent)
        return
    months = round(12 * years_between(date(as_of.year, 1, 1), as_of))
    years = (m.year for each in request.alternatives for m in each.measures if m.year)
    if months >= _LATE_MONTHS and any(year > as_of.year for year in years):
        yield notice("years_start_late", months=months, next_year=as_of.year + 1)


def counted_models(
    request: TransformerComparisonRequest, stored: StoredUnit
) -> list[CountedTransformerModel]:
    known = stored.states | {model: (state, 0.0) for model, state in request.states.items()}
    missing = [model for model in request.models or [] if model not in known]
    if missing or not known:
        raise Invalid(
            f"nothing gives {missing[0] if missing else 'any failure model'} a remaining life. "
            "Give its state here, or store an oil sample or an expert's estimate.",
            code="no_state",
            field="states",
        )
    return [
        CountedTransformerModel(
            model=model,
            state=known[model][0],
            years_survived=known[model][1],
            source="request" if model in request.states else "stored",
            new_unit=request.new_unit.get(model)
            or (ModelState(grade="new") if model == AGEING else NEW_WITHOUT_CURVE),
        )
        for model in MODELS
        if model in known and model in (request.models or MODELS)
    ]
