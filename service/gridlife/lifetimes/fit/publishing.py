"""A fit becomes a model in the next version of a `lifetime-models` set."""

from collections.abc import Iterator
from uuid import UUID

from pydantic import ConfigDict

from gridlife.core.jobs.data import result_of
from gridlife.kit.errors import Conflict, Invalid
from gridlife.kit.roles import PLANNERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.schemas import Notice, Probability
from gridlife.lifetimes.fit.notices import notice
from gridlife.lifetimes.fit.request import FailureMeaning
from gridlife.lifetimes.fit.result import LifetimeFitResult
from gridlife.lifetimes.models.publishing import (
    FitPublication,
    NewModelPublication,
    Population,
    other_population,
    publish,
    subject,
)
from gridlife.lifetimes.models.schemas import LifetimeModel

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
        "log_empty",
        "log_shorter_than_period",
    }
)
_MISSING_FAILURES = frozenset(
    {"untied_wear_faults", "faults_outside_service", "log_empty", "log_shorter_than_period"}
)
_MATERIAL_SHARE = 0.1

routes = Routes("Parameters")


class NewFitPublication(NewModelPublication):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"job_id": "0198c2f4-6f0e-7c53-9d2a-3b1f5a7e4c10", "name": "fitted"}]
        }
    )

    job_id: UUID
    """Of the `analyses/lifetime-fit`."""
    failures_are: FailureMeaning | None = None
    """What inline or uploaded records counted as failures: `outages`, or all `wear_outs`, also
    those found in time. A population's are outages."""
    outage_share: Probability | None = None
    """For `wear_outs`: the share of them that cause an outage; 1 if absent."""


def _many_unclassified(fit: LifetimeFitResult) -> bool:
    """Whether the hazard would be over a tenth higher, were they all wear of these components."""
    if fit.account is None:
        return False
    ignored = fit.account.wear_faults_of_unknown_kind + fit.account.faults_of_unknown_cause
    return ignored > _MATERIAL_SHARE * fit.evidence.failures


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
    return 1, not (fit.used_prior or incomplete or _many_unclassified(fit))


def _warnings(
    fit: LifetimeFitResult,
    model: LifetimeModel,
    meaning: FailureMeaning | None,
    studied: Population,
) -> Iterator[Notice]:
    yield from fit.warnings
    yield from other_population(studied, model)
    if not fit.account and meaning == "outages":
        yield notice("outages_only")
    if not model.outage_share_calibrated:
        yield notice("outage_share_assumed", share=model.outage_share)


@routes.create("/lifetime-fit-publications", PLANNERS)
def publish_lifetime_fit(body: NewFitPublication, db: Db) -> FitPublication:
    """Publish a fit as the next version of a set of lifetime models. Its other models stay."""
    fit = LifetimeFitResult.model_validate_json(result_of(db, body.job_id, FIT_JOB, "job_id"))
    if fit.lifetime is None:
        why = fit.reason or notice("outside_model_limits").message
        raise Conflict(f"The fit has no curve to publish. {why}", code="no_usable_fit")
    population = fit.account.population if fit.account else None
    studied = (population.kind, population.material) if population else (None, None)
    kind, material = subject(db, body, studied)
    share, calibrated = _outage_share(body, fit)
    model = LifetimeModel(
        kind=kind,
        material=material,
        lifetime=fit.lifetime,
        basis="fitted",
        outage_share=share,
        outage_share_calibrated=calibrated,
        uncertainty=fit.uncertainty,
        failures_are=body.failures_are or "outages",
        oldest_observed_years=fit.evidence.oldest_years,
        fit_job_id=body.job_id,
    )
    warnings = list(_warnings(fit, model, body.failures_are, studied))
    origin = (
        f"{kind}/{material}: {fit.family} fitted to {fit.evidence.failures:,.0f} failures among "
        f"{fit.evidence.units:,.0f} units{' and an expert prior' if fit.used_prior else ''} in job "
        f"{body.job_id}."
    )
    grave = _GRAVE | {"unclassified_faults"} if _many_unclassified(fit) else _GRAVE
    published = publish(db, body, lambda _: [model], origin=origin, warnings=warnings, grave=grave)
    return published.of_one_model()
