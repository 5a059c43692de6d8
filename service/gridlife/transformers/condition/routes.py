from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select

from gridlife.core.parameters import store
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.roles import PLANNERS, READERS
from gridlife.kit.routing import CurrentCaller, Db, Routes
from gridlife.kit.schemas import ParameterChoice
from gridlife.kit.tables import add
from gridlife.transformers.condition import tables
from gridlife.transformers.condition.calculations import (
    GasDiagnosis,
    GasDiagnosisRequest,
    OilQualityRequest,
    OilQualityResult,
    diagnose,
    judge_oil,
)
from gridlife.transformers.condition.load import load_conditions
from gridlife.transformers.condition.schemas import (
    GradeOverride,
    GradeOverrideQuery,
    NewGradeOverride,
    TransformerCondition,
    TransformerConditionQuery,
)
from gridlife.transformers.condition.thresholds import THRESHOLDS
from gridlife.transformers.register.load import fetch_transformer, load_unit

routes = Routes("Transformers")


@routes.post("/calculations/gas-diagnosis", READERS)
def calculate_gas_diagnosis(body: GasDiagnosisRequest, db: Db) -> GasDiagnosis:
    """Gas-level grade, fault types, rates and core grade of dissolved gases, with the reasons."""
    return diagnose(body, *store.load(db, THRESHOLDS, body.thresholds, "thresholds"))


@routes.post("/calculations/oil-quality", READERS)
def calculate_oil_quality(body: OilQualityRequest, db: Db) -> OilQualityResult:
    """The grade of a transformer's oil and advice on treating it, with the reasons."""
    return judge_oil(body, *store.load(db, THRESHOLDS, body.thresholds, "thresholds"))


@routes.get("/transformers/{id}/condition", READERS)
def get_transformer_condition(
    id: UUID, query: Annotated[TransformerConditionQuery, Query()], db: Db
) -> TransformerCondition:
    """Each failure model's grade, with the value, sample and limit that set it."""
    as_of = query.as_of or clock.today()
    choice = ParameterChoice(name=query.thresholds, version=query.thresholds_version)
    return load_conditions(db, [load_unit(db, id, as_of)], as_of, choice)[id]


@routes.create("/transformers/{id}/grade-overrides", PLANNERS)
def override_transformer_grade(
    id: UUID, body: NewGradeOverride, db: Db, who: CurrentCaller
) -> GradeOverride:
    """Set a model's grade by judgement, or withdraw that.

    Once a newer sample exists, the worse of its grade and the override counts.
    """
    day = body.assessed_on or clock.today()
    if day > clock.today():
        raise Invalid("it cannot be in the future.", field="assessed_on")
    fetch_transformer(db, id, lock=True)
    model = load_conditions(db, [load_unit(db, id, day)], day)[id].models[body.model]
    if body.grade is None and model.override is None:
        message = f"{body.model} has no override to withdraw on {day}. Give a grade."
        raise Invalid(message, code="no_override", field="grade")
    row = tables.GradeOverride(
        **body.model_dump(exclude={"assessed_on"}),
        transformer_id=id,
        assessed_on=day,
        computed_grade=model.computed_grade,
        latest_sampled_on=model.sampled_on,
        created_by=who.name,
    )
    return GradeOverride.model_validate(add(db, row))


@routes.get("/transformers/{id}/grade-overrides", READERS)
def list_transformer_grade_overrides(
    id: UUID, query: Annotated[GradeOverrideQuery, Query()], db: Db
) -> Page[GradeOverride]:
    """Every override and withdrawal, in the order they were entered. None is ever changed."""
    table = tables.GradeOverride
    rows = select(table).filter_by(transformer_id=fetch_transformer(db, id).id)
    return page(db, rows.where(*equal_to(table, query, "model")), query, GradeOverride, table.id)
