"""`analyses/grid-calibration`: what it accepts, and how it joins the job runner."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.condition.selection import lines_in_service
from gridlife.assets.register.tables import Line
from gridlife.core.jobs.kinds import Frozen, LiveAnalysis, Progress
from gridlife.core.parameters import store
from gridlife.kit import clock, report
from gridlife.kit.database import read_one_snapshot, transaction
from gridlife.kit.errors import Forbidden
from gridlife.kit.locale import Locale
from gridlife.kit.roles import PLANNERS, Caller
from gridlife.kit.schemas import ParameterVersion
from gridlife.kit.workbook import warning_sheet
from gridlife.lifetimes.condition_models.calibrating import calibrate
from gridlife.lifetimes.condition_models.parameters import CONDITION_MODELS, prior
from gridlife.lifetimes.condition_models.reading import read_stock
from gridlife.lifetimes.grid_calibration.request import (
    GridCalibrationInputs,
    GridCalibrationRequest,
)
from gridlife.lifetimes.grid_calibration.result import GridCalibrationResult
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS


def gather(
    session: Session, request: GridCalibrationRequest, caller: Caller
) -> Frozen[GridCalibrationInputs]:
    if request.publish_as and not caller.roles & PLANNERS:
        raise Forbidden(f"publish_as needs one of the roles {', '.join(sorted(PLANNERS))}.")
    request.conditions(session)
    experts, version = store.load(
        session, LIFETIME_MODELS, request.parameters.lifetime_models, "parameters.lifetime_models"
    )
    graded = session.scalars(select(Checkpoint.kind).where(Checkpoint.takes == "grade"))
    inputs = GridCalibrationInputs(
        request=request,
        as_of=request.as_of or clock.today(),
        prior=prior(experts, sorted(filter(None, graded))),
        lifetime_models=version,
    )
    return Frozen(inputs, parameters=[version])


def run(
    session: Session, inputs: GridCalibrationInputs, progress: Progress
) -> GridCalibrationResult:
    request = inputs.request
    with transaction() as reading:
        read_one_snapshot(reading)
        lines = lines_in_service(request.conditions(reading), inputs.as_of)
        ids = reading.scalars(lines.order_by(Line.external_id, Line.id)).all()
        stock = read_stock(
            reading,
            ids,
            inputs.as_of,
            attributes=request.group_by,
            log_from_date=request.log_from_date,
        ).stock
    models = calibrate(stock, inputs.prior, progress)
    result = GridCalibrationResult(models=models, parameters=[inputs.lifetime_models], warnings=[])
    if request.publish_as:
        row = store.publish(session, CONDITION_MODELS, request.publish_as, models)
        result.published = ParameterVersion.model_validate(row)
    return result


GRID_CALIBRATION = LiveAnalysis(
    name="grid-calibration",
    summary="Learn the condition models from the grid's grades, replacements and faults",
    request=GridCalibrationRequest,
    inputs=GridCalibrationInputs,
    result=GridCalibrationResult,
    gather=gather,
    run=run,
    report=lambda _, __, lang: report.page(Locale(lang), "Calibration"),
    sheets=lambda _, result: [warning_sheet(result.warnings)],
)
