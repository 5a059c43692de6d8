"""`POST /v1/analyses/cohort-calibration`, as the job runner sees it."""

from gridlife.cohorts.calibration import run
from gridlife.cohorts.calibration.gather import gather
from gridlife.cohorts.calibration.report import render_report
from gridlife.cohorts.calibration.request import CalibrationInputs, CohortCalibrationRequest
from gridlife.cohorts.calibration.result import CohortCalibrationResult
from gridlife.cohorts.calibration.sheets import result_sheets
from gridlife.core.jobs.kinds import Analysis, Split

COHORT_CALIBRATION = Analysis(
    name="cohort-calibration",
    summary="Calibrate a cohort's survival curve to a renewal rate, beside what its records say",
    request=CohortCalibrationRequest,
    inputs=CalibrationInputs,
    result=CohortCalibrationResult,
    gather=gather,
    run=run.run,
    split=Split(run.count_parts, run.run_part, run.combine),
    report=render_report,
    sheets=result_sheets,
)
