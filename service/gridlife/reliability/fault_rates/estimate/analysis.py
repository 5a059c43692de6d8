"""`POST /v1/analyses/fault-rate-estimate`, as the job runner sees it."""

from gridlife.core.jobs.kinds import Analysis
from gridlife.reliability.fault_rates.estimate.gather import gather
from gridlife.reliability.fault_rates.estimate.report import render_report
from gridlife.reliability.fault_rates.estimate.request import (
    FaultRateEstimateInputs,
    FaultRateEstimateRequest,
)
from gridlife.reliability.fault_rates.estimate.result import FaultRateEstimateResult
from gridlife.reliability.fault_rates.estimate.run import run
from gridlife.reliability.fault_rates.estimate.sheets import result_sheets

FAULT_RATE_ESTIMATE = Analysis(
    name="fault-rate-estimate",
    summary="Estimate a fault-rate set from the fault log",
    request=FaultRateEstimateRequest,
    inputs=FaultRateEstimateInputs,
    result=FaultRateEstimateResult,
    gather=gather,
    run=run,
    report=render_report,
    sheets=result_sheets,
)
