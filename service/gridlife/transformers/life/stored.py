"""A stored unit's life, and adding estimates of it."""

from datetime import date
from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import Conflict, Invalid
from gridlife.kit.schemas import ParameterChoice
from gridlife.kit.tables import add
from gridlife.transformers.condition.load import load_conditions
from gridlife.transformers.life import tables
from gridlife.transformers.life.describe import describe
from gridlife.transformers.life.evidence import evidence_of
from gridlife.transformers.life.load import load_estimates
from gridlife.transformers.life.parameters import TRANSFORMER_LIFE
from gridlife.transformers.life.result import TransformerLife, TransformerLifeQuery
from gridlife.transformers.life.schemas import LifeEstimate, NewLifeEstimate
from gridlife.transformers.register.load import fetch_transformer, load_unit
from gridlife.transformers.register.units import TransformerUnit


def life(session: Session, id: UUID, query: TransformerLifeQuery) -> TransformerLife:
    as_of = query.as_of or clock.today()
    unit = _in_service(session, id, as_of, "as_of")
    chosen = ParameterChoice(name=query.parameters, version=query.parameters_version)
    parameters, version = load(session, TRANSFORMER_LIFE, chosen)
    thresholds = ParameterChoice(name=query.thresholds, version=query.thresholds_version)
    condition = load_conditions(session, [unit], as_of, thresholds)[id]
    known = evidence_of(unit, condition, load_estimates(session, [id], as_of)[id])
    versions = [version, *condition.parameters]
    result = describe(known, parameters, as_of, query.horizon_years, versions, id)
    result.warnings += condition.warnings
    return result


def add_estimate(session: Session, id: UUID, new: NewLifeEstimate, author: str) -> LifeEstimate:
    day = new.estimated_on or clock.today()
    if day > clock.today():
        raise Invalid("it cannot be in the future.", field="estimated_on")
    fetch_transformer(session, id, lock=True)
    unit = _in_service(session, id, day, "estimated_on")
    if new.state is None and new.model not in load_estimates(session, [id], day)[id]:
        message = f"{new.model} has no estimate to withdraw on {day}. Give a state."
        raise Invalid(message, code="no_estimate", field="state")
    grade = load_conditions(session, [unit], day)[id].models[new.model].grade
    row = tables.LifeEstimate(
        **new.model_dump(exclude={"estimated_on"}),
        transformer_id=id,
        estimated_on=day,
        grade_then=int(grade[0]) if grade else None,
        created_by=author,
    )
    return LifeEstimate.model_validate(add(session, row))


def _in_service(session: Session, id: UUID, day: date, field: str) -> TransformerUnit:
    unit = load_unit(session, id, day)
    if unit.retired_on and unit.retired_on <= day:
        raise Conflict(
            f"The transformer was retired on {unit.retired_on}. Use its successor, or an earlier "
            f"{field}.",
            code="retired",
        )
    if unit.installed_year and day.year < unit.installed_year:
        raise Invalid(
            f"the transformer was installed later, in {unit.installed_year}.", field=field
        )
    return unit
