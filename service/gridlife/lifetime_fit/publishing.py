"""A fit becomes a model in the next version of a `lifetime-models` set."""

from collections.abc import Iterator
from typing import Annotated
from uuid import UUID

from pydantic import ConfigDict, Field, ValidationError
from sqlalchemy.orm import Session

from gridlife.catalogue.store import known_kind
from gridlife.kit.database import lock
from gridlife.kit.errors import Cause, Conflict, Invalid
from gridlife.kit.roles import PLANNERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.schemas import Code, Notice, ParameterChoice, ParameterVersion, Schema, Text
from gridlife.lifetime_fit.gather import result_of
from gridlife.lifetime_fit.notices import notice
from gridlife.lifetime_fit.request import FailureMeaning
from gridlife.lifetime_fit.result import LifetimeFitResult
from gridlife.lifetimes.parameters import LIFETIME_MODELS
from gridlife.lifetimes.schemas import LifetimeModel, LifetimeModels, Probability
from gridlife.parameters import store

FIT_JOB = "lifetime-fit"

_GRAVE = frozenset(
    {
        "few_failures",
        "wide_interval",
        "untied_wear_faults",
        "prior_conflict",
        "poor_fit",
        "covariate_extrapolated",
        "other_population",
    }
)
_MISSING_FAILURES = frozenset({"untied_wear_faults", "faults_outside_service"})

routes = Routes("Parameters")


class NewFitPublication(Schema):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"job_id": "0198c2f4-6f0e-7c53-9d2a-3b1f5a7e4c10", "name": "fitted"}]
        }
    )

    job_id: UUID
    """Of the `analyses/lifetime-fit`."""
    name: Code
    """The set. A new one starts as a copy of the latest `default`."""
    kind: Code | None = None
    """The population's if absent; so is `material`."""
    material: Code | None = None
    failures_are: FailureMeaning | None = None
    """What inline or uploaded records counted as failures: `outages`, or all `wear_outs`, also
    those found in time. A population's are outages."""
    outage_share: Probability | None = None
    """For `wear_outs`: the share of them that cause an outage; 1 if absent."""
    accept_warnings: Annotated[list[Code], Field(max_length=50)] = []
    """The codes of the grave warnings that it is published in spite of."""
    description: Text | None = None


class FitPublication(Schema):
    parameters: ParameterVersion
    """The new version."""
    based_on: ParameterVersion
    """From which every other model was kept."""
    model: LifetimeModel
    replaced: LifetimeModel | None
    warnings: list[Notice]


def _subject(session: Session, new: NewFitPublication, fit: LifetimeFitResult) -> tuple[str, str]:
    population = fit.account.population if fit.account else None
    kind = new.kind or (population and population.kind)
    material = new.material or (population and population.material)
    if not kind or not material:
        raise Invalid("is needed, as the fit names none.", field="material" if kind else "kind")
    known_kind(session, kind, material)
    return kind, material


def _outage_share(new: NewFitPublication, fit: LifetimeFitResult) -> tuple[float, bool]:
    """The share, and whether it is calibrated. The old model's belongs to the old curve."""
    meaning = new.failures_are or ("outages" if fit.account else None)
    if meaning is None:
        raise Invalid(
            "say whether the records' failures are outages or wear_outs.", field="failures_are"
        )
    if meaning == "wear_outs":
        if fit.account:
            raise Invalid("the fault log holds outages only.", field="failures_are")
        return 1 if new.outage_share is None else new.outage_share, False
    if new.outage_share not in (None, 1):
        raise Invalid(
            "must be 1 for a curve fitted to outages: it has left out the wear-outs found in time.",
            field="outage_share",
        )
    incomplete = any(warning.code in _MISSING_FAILURES for warning in fit.warnings)
    return 1, not (fit.used_prior or incomplete)


def _warnings(
    fit: LifetimeFitResult, model: LifetimeModel, meaning: FailureMeaning | None
) -> Iterator[Notice]:
    yield from fit.warnings
    if fit.account:
        kind, material = fit.account.population.kind, fit.account.population.material
        if (kind, material or model.material) != (model.kind, model.material):
            fitted = f"{kind}/{material}" if material else kind
            yield notice(
                "other_population", fitted=fitted, published=f"{model.kind}/{model.material}"
            )
    elif meaning == "outages":
        yield notice("outages_only")
    if not model.outage_share_calibrated:
        yield notice("outage_share_assumed", share=model.outage_share)


def _refuse_grave(warnings: list[Notice], accepted: list[str]) -> None:
    if grave := [w for w in warnings if w.code in _GRAVE and w.code not in accepted]:
        raise Conflict(
            f"{' '.join(w.message for w in grave)} To publish all the same, name these in "
            f"accept_warnings: {', '.join(w.code for w in grave)}.",
            code="warnings_not_accepted",
            errors=[Cause(field="accept_warnings", message=w.code) for w in grave],
        )


@routes.create("/lifetime-fit-publications", PLANNERS)
def publish_lifetime_fit(body: NewFitPublication, db: Db) -> FitPublication:
    """Publish a fit as the next version of a set of lifetime models. Its other models stay."""
    fit = LifetimeFitResult.model_validate_json(result_of(db, body.job_id, FIT_JOB, "job_id"))
    if fit.lifetime is None:
        why = fit.reason or notice("outside_model_limits").message
        raise Conflict(f"The fit has no curve to publish. {why}", code="no_usable_fit")
    kind, material = _subject(db, body, fit)
    share, calibrated = _outage_share(body, fit)
    model = LifetimeModel(
        kind=kind,
        material=material,
        lifetime=fit.lifetime,
        basis="fitted",
        outage_share=share,
        outage_share_calibrated=calibrated,
        uncertainty=fit.uncertainty,
    )
    warnings = list(_warnings(fit, model, body.failures_are))
    _refuse_grave(warnings, body.accept_warnings)

    # Taken before the set is read, so that no version published meanwhile is overwritten.
    lock(db, f"parameters {LIFETIME_MODELS.name} {body.name}")
    start = body.name if store.find(db, LIFETIME_MODELS, body.name) else "default"
    content, based_on = store.load(db, LIFETIME_MODELS, ParameterChoice(name=start))
    models = {(old.kind, old.material): old for old in content.models}
    replaced = models.get((kind, material))
    models[kind, material] = model
    try:
        content = LifetimeModels.model_validate(dict(content) | {"models": list(models.values())})
    except ValidationError as error:
        raise Invalid(f"cannot take the model: {error.errors()[0]['msg']}.", field="name") from None
    origin = (
        f"{kind}/{material}: {fit.family} fitted to {fit.evidence.failures:,.0f} failures among "
        f"{fit.evidence.units:,.0f} units{' and an expert prior' if fit.used_prior else ''} in job "
        f"{body.job_id}. Warnings: {', '.join(w.code for w in warnings) or 'none'}. "
        f"The rest is from {based_on.name} version {based_on.version}."
    )
    description = f"{origin} {body.description or ''}".strip()[:10_000]
    row = store.publish(db, LIFETIME_MODELS, body.name, content, description)
    return FitPublication(
        parameters=ParameterVersion.model_validate(row),
        based_on=based_on,
        model=model,
        replaced=replaced,
        warnings=warnings,
    )
