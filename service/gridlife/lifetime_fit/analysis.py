"""`POST /v1/analyses/lifetime-fit`, as the job runner sees it."""

from gridlife.jobs.kinds import Analysis
from gridlife.lifetime_fit.gather import gather
from gridlife.lifetime_fit.publishing import FIT_JOB
from gridlife.lifetime_fit.report import render_report
from gridlife.lifetime_fit.request import LifetimeFitInputs, LifetimeFitRequest
from gridlife.lifetime_fit.result import LifetimeFitResult
from gridlife.lifetime_fit.run import run
from gridlife.lifetime_fit.sheets import result_sheets

LIFETIME_FIT = Analysis(
    name=FIT_JOB,
    summary="Fit a lifetime to failures: inline, from a table, or from the register and fault log",
    request=LifetimeFitRequest,
    inputs=LifetimeFitInputs,
    result=LifetimeFitResult,
    gather=gather,
    run=run,
    report=render_report,
    sheets=result_sheets,
)
