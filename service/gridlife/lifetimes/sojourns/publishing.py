"""Sojourn times become a model in the next version of a `lifetime-models` set."""

from uuid import UUID

from pydantic import ConfigDict

from gridlife.core.jobs.data import result_of
from gridlife.core.jobs.tables import JobData
from gridlife.kit.errors import Conflict
from gridlife.kit.roles import PLANNERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.schemas import Probability
from gridlife.lifetimes.fit.notices import notice
from gridlife.lifetimes.models.publishing import (
    FitPublication,
    NewModelPublication,
    other_population,
    publish,
    subject,
)
from gridlife.lifetimes.models.schemas import LifetimeModel
from gridlife.lifetimes.sojourns.schemas import SojournInputs, SojournResult

_GRAVE = {
    "poor_fit",
    "inconsistent_grading",
    "expert_value_contradicted",
    "ends_at_grade_5",
    "other_population",
}

routes = Routes("Parameters")


class NewSojournPublication(NewModelPublication):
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
    outage_share: Probability = 1
    """The share of wear-outs that cause an outage."""


@routes.create("/sojourn-time-publications", PLANNERS)
def publish_sojourn_times(body: NewSojournPublication, db: Db) -> FitPublication:
    """Publish sojourn times as the next version of a set of lifetime models."""
    fit = SojournResult.model_validate_json(result_of(db, body.job_id, "sojourn-times", "job_id"))
    if fit.lifetime is None:
        raise Conflict("The result has no lifetime; its warnings say why.", code="no_usable_fit")
    inputs = SojournInputs.model_validate_json(db.get_one(JobData, body.job_id).inputs)
    studied = inputs.kind, inputs.material
    kind, material = subject(db, body, studied)
    model = LifetimeModel(
        kind=kind,
        material=material,
        lifetime=fit.lifetime,
        basis="fitted",
        outage_share=body.outage_share,
    )
    warnings = [
        *fit.warnings,
        *other_population(studied, model),
        notice("outage_share_assumed", share=model.outage_share),
    ]
    origin = (
        f"{kind}/{material}: sojourn times from {fit.sample.pairs_used:,} pairs of "
        f"inspections in job {body.job_id}."
    )
    published = publish(db, body, lambda _: [model], origin=origin, warnings=warnings, grave=_GRAVE)
    return published.of_one_model()
