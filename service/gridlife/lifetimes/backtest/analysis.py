"""`POST /v1/analyses/lifetime-backtest`, as the job runner sees it."""

from gridlife.core.jobs.kinds import Analysis
from gridlife.lifetimes.backtest import report, run
from gridlife.lifetimes.backtest.gather import gather
from gridlife.lifetimes.backtest.schemas import BacktestInputs, BacktestRequest, BacktestResult

LIFETIME_BACKTEST = Analysis(
    name="lifetime-backtest",
    summary="Compare lifetime models with the fault log, and estimate their outage shares",
    request=BacktestRequest,
    inputs=BacktestInputs,
    result=BacktestResult,
    gather=gather,
    run=run.run,
    report=report.page,
    sheets=report.sheets,
)
