from gridlife.cohorts.retirement import report
from gridlife.cohorts.retirement.gather import gather
from gridlife.cohorts.retirement.request import RetirementInputs, RetirementRequest
from gridlife.cohorts.retirement.result import RetirementResult
from gridlife.cohorts.retirement.run import run
from gridlife.core.jobs.kinds import Analysis

RETIREMENT_STATISTICS = Analysis(
    name="retirement-statistics",
    summary="Show how old assets were when retired, and compare areas or utilities",
    request=RetirementRequest,
    inputs=RetirementInputs,
    result=RetirementResult,
    gather=gather,
    run=run,
    report=report.page,
    sheets=report.sheets,
)
