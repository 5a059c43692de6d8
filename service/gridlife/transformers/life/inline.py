"""Life curves and failure probabilities from data in the request."""

from datetime import date

from sqlalchemy.orm import Session

from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import ParameterVersion
from gridlife.transformers.life.curves import adjust
from gridlife.transformers.life.describe import describe, describe_curve
from gridlife.transformers.life.evidence import UnitEvidence
from gridlife.transformers.life.parameters import TRANSFORMER_LIFE, TransformerLifeParameters
from gridlife.transformers.life.result import (
    CurveChoice,
    LifeCurveRequest,
    LifeCurveResult,
    TransformerLife,
    TransformerLifeRequest,
)


def life_curve(session: Session, request: LifeCurveRequest) -> LifeCurveResult:
    parameters, version = _chosen(session, request)
    curve = adjust(request.factors, parameters)
    shown = describe_curve(curve, request.factors, parameters)
    return LifeCurveResult(**dict(shown), parameters=[version], warnings=curve.warnings)


def life(session: Session, request: TransformerLifeRequest) -> TransformerLife:
    parameters, version = _chosen(session, request)
    as_of = request.as_of or clock.today()
    _refuse_later(request, as_of)
    adjust(request.factors, parameters)  # refuses what an outlook would only warn of
    return describe(request, parameters, as_of, request.horizon_years, [version])


def _chosen(
    session: Session, choice: CurveChoice
) -> tuple[TransformerLifeParameters, ParameterVersion]:
    stored, version = load(session, TRANSFORMER_LIFE, choice.parameters)
    given = {"life_curve": choice.life_curve, "temperature_rule": choice.temperature_rule}
    return stored.model_copy(update={name: own for name, own in given.items() if own}), version


def _refuse_later(unit: UnitEvidence, as_of: date) -> None:
    days = {f"measures_on[{index}]": day for index, day in enumerate(unit.measures_on)}
    if unit.installed_year:
        days["installed_year"] = date(unit.installed_year, 1, 1)
    for model, known in unit.models.items():
        days[f"models.{model}.graded_on"] = known.graded_on or as_of
        if known.estimate:
            days[f"models.{model}.estimate.estimated_on"] = known.estimate.estimated_on or as_of
    for field, day in days.items():
        if day > as_of:
            raise Invalid(f"it must not be after as_of ({as_of}).", field=field)
