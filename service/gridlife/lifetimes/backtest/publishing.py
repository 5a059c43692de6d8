"""Stores a back-test's outage shares as the next version of a set of lifetime models."""

from uuid import UUID

from pydantic import ConfigDict

from gridlife.core.jobs.data import result_of
from gridlife.core.jobs.tables import JobData
from gridlife.kit.errors import Conflict
from gridlife.kit.roles import PLANNERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.schemas import Code, ParameterVersion, Schema, Warnings
from gridlife.lifetimes.backtest.analysis import LIFETIME_BACKTEST
from gridlife.lifetimes.backtest.notices import notice
from gridlife.lifetimes.backtest.schemas import BacktestInputs, BacktestResult
from gridlife.lifetimes.backtest.shares import may_inherit, to_publish
from gridlife.lifetimes.models.publishing import NewPublication, publish
from gridlife.lifetimes.models.schemas import LifetimeModel, LifetimeModels

_LOG_MISSING = {"log_empty", "log_shorter_than_period"}
"""The shares are then too low by an unknown factor, and never count as calibrated."""
_GRAVE = _LOG_MISSING | {
    "outage_share_upper_bound",
    "years_disagree",
    "faults_without_kind",
    "faults_without_line",
    "faults_of_unknown_cause",
}

routes = Routes("Parameters")


class NewBacktestPublication(NewPublication):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"job_id": "0198c2f4-6f0e-7c53-9d2a-3b1f5a7e4c10", "name": "default"}]
        }
    )

    job_id: UUID
    """Of the `analyses/lifetime-backtest`."""
    name: Code
    """The set that gets a new version. A new name starts as a copy of the tested models."""


class BacktestPublication(Schema):
    parameters: ParameterVersion
    """The new version."""
    models: list[LifetimeModel]
    """Those whose share was set."""
    warnings: Warnings
    """The back-test's, and the models that remain uncalibrated."""


def _with_shares(
    target: LifetimeModels, inputs: BacktestInputs, result: BacktestResult
) -> list[LifetimeModel]:
    """The models of `target` that get a share, with that share."""
    tested = inputs.lifetime_models
    curves = {(model.kind, model.material): model.lifetime for model in tested.models}
    stored = {(model.kind, model.material): model for model in target.models}
    whole_log = not any(warning.code in _LOG_MISSING for warning in result.warnings)
    changed = []
    # A result of release 0.1.0 has no `shares`, but all that they follow from.
    for row in result.shares or to_publish(inputs, result.kinds):
        model = stored.get((row.kind, row.material))
        if model is None or model.lifetime != curves[row.kind, row.material]:
            if not row.has_own_estimate:
                continue
            raise Conflict(
                f"A share holds only for the lifetime that was tested, and this set has "
                f"another or none for {row.kind} of {row.material}. Back-test its latest "
                "version, or publish under a new name.",
                code="lifetime_changed",
            )
        if row.has_own_estimate or may_inherit(model):
            share = {
                "outage_share": row.outage_share,
                "outage_share_calibrated": whole_log and row.explains_log,
                "outage_share_inherited": not row.has_own_estimate,
            }
            changed.append(model.model_copy(update=share))
    if not any(model.outage_share_calibrated or model not in tested.models for model in changed):
        raise Conflict(
            "The back-test gave no usable outage share. Its warnings say why.",
            code="nothing_to_publish",
        )
    return changed


@routes.create("/lifetime-backtest-publications", PLANNERS)
def publish_lifetime_backtest(body: NewBacktestPublication, db: Db) -> BacktestPublication:
    """Store the shares that a back-test job estimated as a new version of `lifetime-models`."""
    stored = result_of(db, body.job_id, LIFETIME_BACKTEST.name, "job_id")
    result = BacktestResult.model_validate_json(stored)
    inputs = BacktestInputs.model_validate_json(db.get_one(JobData, body.job_id).inputs)
    published = publish(
        db,
        body,
        lambda target: _with_shares(target, inputs, result),
        origin=f"Outage shares from job {body.job_id}, {result.from_date} to {result.to_date}.",
        warnings=result.warnings,
        grave=_GRAVE,
        new_set=inputs.lifetime_models,
    )
    content, warnings = published.content, list(result.warnings)
    if left := [
        f"{m.kind} of {m.material}" for m in content.models if not m.outage_share_calibrated
    ]:
        warnings.append(notice("still_uncalibrated", count=len(left), models=", ".join(left)))
    return BacktestPublication(
        parameters=published.parameters, models=published.models, warnings=warnings
    )
