"""Sojourn times become a model in the next version of a `lifetime-models` set."""

from typing import Annotated
from uuid import UUID

from pydantic import ConfigDict, Field, ValidationError

from gridlife.catalogue.store import known_kind
from gridlife.kit.database import lock
from gridlife.kit.errors import Conflict, Invalid
from gridlife.kit.roles import PLANNERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.schemas import Code, ParameterChoice, ParameterVersion, Schema
from gridlife.lifetime_fit.gather import result_of
from gridlife.lifetime_fit.publishing import FitPublication
from gridlife.lifetimes.parameters import LIFETIME_MODELS
from gridlife.lifetimes.schemas import LifetimeModel, LifetimeModels, Probability
from gridlife.parameters import store
from gridlife.sojourns.schemas import SojournResult

_GRAVE = {"poor_fit", "inconsistent_grading", "expert_value_contradicted", "ends_at_grade_5"}

routes = Routes("Parameters")


class NewSojournPublication(Schema):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "job_id": "0198c2f4-6f0e-7c53-9d2a-3b1f5a7e4c10",
                    "name": "fitted",
                    "kind": "pole",
                    "material": "creosote",
                }
            ]
        }
    )

    job_id: UUID
    """Of the `analyses/sojourn-times`."""
    name: Code
    """The set. A new one starts as a copy of the latest `default`."""
    kind: Code
    material: Code
    outage_share: Probability = 1
    accept_warnings: Annotated[list[Code], Field(max_length=50)] = []
    """The codes of the grave warnings that it is published in spite of."""


@routes.create("/sojourn-time-publications", PLANNERS)
def publish_sojourn_times(body: NewSojournPublication, db: Db) -> FitPublication:
    """Publish sojourn times as the next version of a set of lifetime models."""
    fit = SojournResult.model_validate_json(result_of(db, body.job_id, "sojourn-times", "job_id"))
    if fit.lifetime is None:
        raise Conflict("The result has no lifetime; its warnings say why.", code="no_usable_fit")
    known_kind(db, body.kind, body.material)
    if grave := [w for w in fit.warnings if w.code in _GRAVE - set(body.accept_warnings)]:
        raise Conflict(
            f"{' '.join(w.message for w in grave)} To publish all the same, name these in "
            f"accept_warnings: {', '.join(w.code for w in grave)}.",
            code="warnings_not_accepted",
        )
    model = LifetimeModel(
        kind=body.kind,
        material=body.material,
        lifetime=fit.lifetime,
        basis="fitted",
        outage_share=body.outage_share,
    )

    lock(db, f"parameters {LIFETIME_MODELS.name} {body.name}")
    start = body.name if store.find(db, LIFETIME_MODELS, body.name) else "default"
    content, based_on = store.load(db, LIFETIME_MODELS, ParameterChoice(name=start))
    models = {(old.kind, old.material): old for old in content.models}
    replaced = models.get((body.kind, body.material))
    models[body.kind, body.material] = model
    try:
        content = LifetimeModels.model_validate(dict(content) | {"models": list(models.values())})
    except ValidationError as error:
        raise Invalid(f"cannot take the model: {error.errors()[0]['msg']}.", field="name") from None
    description = (
        f"{body.kind}/{body.material}: sojourn times from {fit.sample.pairs_used:,} pairs of "
        f"inspections in job {body.job_id}. Warnings: {', '.join(w.code for w in fit.warnings)}."
    )
    row = store.publish(db, LIFETIME_MODELS, body.name, content, description)
    return FitPublication(
        parameters=ParameterVersion.model_validate(row),
        based_on=based_on,
        model=model,
        replaced=replaced,
        warnings=fit.warnings,
    )
