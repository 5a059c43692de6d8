"""`POST /v1/analyses/transformer-report`, as the job runner sees it."""

from sqlalchemy.orm import Session

from gridlife.core.jobs.kinds import Analysis, Frozen, Progress
from gridlife.core.parameters import store
from gridlife.transformers.life.describe import describe
from gridlife.transformers.life.evidence import evidence_of
from gridlife.transformers.life.parameters import TRANSFORMER_LIFE
from gridlife.transformers.report.record import load_record
from gridlife.transformers.report.report import report
from gridlife.transformers.report.schemas import (
    TransformerReportInputs,
    TransformerReportRequest,
    TransformerReportResult,
)
from gridlife.transformers.report.sheets import sheets


def _gather(session: Session, request: TransformerReportRequest) -> Frozen[TransformerReportInputs]:
    record = load_record(session, request.transformer_id, request.as_of, request.thresholds)
    life, version = store.load(
        session, TRANSFORMER_LIFE, request.life_parameters, "life_parameters"
    )
    inputs = TransformerReportInputs(
        record=record,
        horizon_years=request.horizon_years,
        life_parameters=life,
        parameters=[*record.parameters, version],
    )
    return Frozen(inputs, parameters=inputs.parameters)


def _run(inputs: TransformerReportInputs, progress: Progress) -> TransformerReportResult:
    record, versions = inputs.record, inputs.parameters
    unit, as_of = record.unit, record.condition.as_of
    evidence = evidence_of(unit, record.condition, record.estimates)
    life = describe(
        evidence, inputs.life_parameters, as_of, inputs.horizon_years, versions, unit.id
    )
    return TransformerReportResult(
        as_of=as_of,
        unit=unit,
        condition=record.condition,
        life=life,
        parameters=versions,
        warnings=[*life.warnings, *record.condition.warnings],
    )


TRANSFORMER_REPORT = Analysis(
    name="transformer-report",
    summary="Report on one transformer: its grades, trends and failure probability",
    request=TransformerReportRequest,
    inputs=TransformerReportInputs,
    result=TransformerReportResult,
    gather=_gather,
    run=_run,
    report=report,
    sheets=sheets,
)
