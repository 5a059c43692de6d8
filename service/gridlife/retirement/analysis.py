from gridlife.jobs.kinds import Analysis
from gridlife.retirement import report
from gridlife.retirement.gather import gather
from gridlife.retirement.request import RetirementInputs, RetirementRequest
from gridlife.retirement.result import RetirementResult
from gridlife.retirement.run import run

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
