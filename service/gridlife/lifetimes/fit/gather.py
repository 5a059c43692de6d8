"""From a request to frozen records, whichever their source."""

from collections.abc import Iterator, Sequence
from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.core.jobs.data import result_of
from gridlife.core.jobs.kinds import Frozen
from gridlife.core.parameters import store
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.fit import stored
from gridlife.lifetimes.fit.notices import notice
from gridlife.lifetimes.fit.population import PopulationAccount
from gridlife.lifetimes.fit.records import LifetimeRecords, check
from gridlife.lifetimes.fit.request import SETTINGS, LifetimeFitInputs, LifetimeFitRequest
from gridlife.lifetimes.fit.upload import LIFETIME_TABLE_IMPORT, LifetimeTable
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS


def _uploaded(session: Session, id: UUID) -> tuple[LifetimeRecords, list[Notice]]:
    table = LifetimeTable.model_validate_json(
        result_of(session, id, LIFETIME_TABLE_IMPORT.name, "import_job_id")
    )
    if table.records is None:
        why = "was a dry run" if table.dry_run else "was stopped by bad rows"
        raise Invalid(
            f"the import {why}, and kept no records.", code="no_records", field="import_job_id"
        )
    warnings = [warning for warning in table.warnings if warning.code == "empty_entry_ages"]
    if table.bad_rows:
        warnings.append(notice("rows_skipped", rows=table.bad_rows))
    return table.records, warnings


def _with_only(records: LifetimeRecords, names: Sequence[str]) -> LifetimeRecords:
    for name in names:
        if name not in records.covariates:
            raise unknown("covariate", name, records.covariates, field="covariates")
    return records.model_copy(update={"covariates": {n: records.covariates[n] for n in names}})


def _about(account: PopulationAccount, failures: int) -> Iterator[Notice]:
    if account.untied_wear_faults:
        yield notice("untied_wear_faults", untied=account.untied_wear_faults, failures=failures)
    no_kind, no_cause = account.wear_faults_of_unknown_kind, account.faults_of_unknown_cause
    if no_kind or no_cause:
        yield notice("unclassified_faults", no_kind=no_kind, no_cause=no_cause)
    if account.dropped:
        yield notice(
            "components_dropped",
            dropped=sum(group.components for group in account.dropped),
            components=account.components,
            wear_faults=sum(group.wear_faults for group in account.dropped),
        )
    if account.faults_outside_service:
        yield notice("faults_outside_service", faults=account.faults_outside_service)
    if not account.retired_working + account.retired_failed:
        yield notice("no_retirements")
    if account.measured_by_length:
        yield notice("lengths_ignored", components=account.measured_by_length)
    yield notice("outages_only")


def gather(session: Session, request: LifetimeFitRequest) -> Frozen[LifetimeFitInputs]:
    settings = {name: getattr(request, name) for name in SETTINGS}
    names, account, versions = request.covariates or [], None, []
    warnings: list[Notice] = []
    if request.population:
        source = "register"
        records, account = stored.collect(session, request.population, names)
        warnings += stored.log_coverage(session, request.population)
        warnings += _about(account, sum(records.failed))
        if request.expert is None:
            models, version = store.load(
                session, LIFETIME_MODELS, request.lifetime_models, "lifetime_models"
            )
            # A fitted model may rest on these very faults; as a prior it would count them twice.
            wanted = (request.population.kind, request.population.material, "expert")
            for model in models.models:
                if (model.kind, model.material, model.basis) == wanted:
                    settings["expert"], versions = model.lifetime, [version]
    elif request.records:
        source = "inline"
        check(request.records)
        records = (
            request.records if request.covariates is None else _with_only(request.records, names)
        )
    else:
        assert request.import_job_id
        source = "table"
        records, warnings = _uploaded(session, request.import_job_id)
        records = _with_only(records, names)

    if records.entry_age_years is None:
        warnings.append(notice("no_entry_ages"))
    if records.covariates and request.family != "weibull":
        raise Invalid("must be weibull where there are covariates.", field="family")
    for name in request.covariate_values.keys() - records.covariates.keys():
        raise unknown("covariate", name, records.covariates, field="covariate_values")
    if request.prior and settings["expert"] is None:
        raise Invalid(
            "needs an expert curve, and none is given or stored for these components. Give "
            "`expert`.",
            code="no_expert_model",
            field="prior",
        )
    inputs = LifetimeFitInputs(
        **settings, records=records, source=source, account=account, warnings=warnings
    )
    return Frozen(inputs, parameters=versions)
