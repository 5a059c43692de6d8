"""`analyses/grid-calibration`: how it joins the job runner, and publishes what it finds."""

from sqlalchemy.orm import Session

from gridlife.core.jobs.kinds import LiveAnalysis, Progress
from gridlife.core.parameters import store
from gridlife.kit.database import read_one_snapshot, transaction
from gridlife.kit.schemas import ParameterVersion
from gridlife.lifetimes.condition_models.parameters import CONDITION_MODELS
from gridlife.lifetimes.grid_calibration.gather import gather, read
from gridlife.lifetimes.grid_calibration.report import page
from gridlife.lifetimes.grid_calibration.request import (
    GridCalibrationInputs,
    GridCalibrationRequest,
)
from gridlife.lifetimes.grid_calibration.result import GridCalibrationResult
from gridlife.lifetimes.grid_calibration.run import run
from gridlife.lifetimes.grid_calibration.sheets import sheets


def _run(
    session: Session, inputs: GridCalibrationInputs, progress: Progress
) -> GridCalibrationResult:
    # The job's own session is first used to publish, so no connection is held during the fit.
    with transaction() as reading:
        read_one_snapshot(reading)
        data = read(reading, inputs, lambda done: progress(0.2 * done))
    result = run(inputs, data, lambda done: progress(0.2 + 0.8 * done))
    if name := inputs.request.publish_as:
        codes = ", ".join(dict.fromkeys(each.code for each in result.warnings)) or "none"
        description = (
            f"Calibrated as of {result.as_of}. Check: {result.verdict}. Warnings: {codes}."
        )
        row = store.publish(session, CONDITION_MODELS, name, result.models, description)
        result.published = ParameterVersion.model_validate(row)
    return result


GRID_CALIBRATION = LiveAnalysis(
    name="grid-calibration",
    summary="Learn the condition models from the grid's grades, replacements and faults",
    request=GridCalibrationRequest,
    inputs=GridCalibrationInputs,
    result=GridCalibrationResult,
    gather=gather,
    run=_run,
    report=page,
    sheets=sheets,
)
