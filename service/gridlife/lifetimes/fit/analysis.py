"""`POST /v1/analyses/lifetime-fit`, as the job runner sees it."""

from gridlife.core.jobs.kinds import Analysis
from gridlife.lifetimes.fit.gather import gather
from gridlife.lifetimes.fit.publishing import FIT_JOB
from gridlife.lifetimes.fit.report import render_report
from gridlife.lifetimes.fit.request import LifetimeFitInputs, LifetimeFitRequest
from gridlife.lifetimes.fit.result import LifetimeFitResult
from gridlife.lifetimes.fit.run import run
from gridlife.lifetimes.fit.sheets import result_sheets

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
