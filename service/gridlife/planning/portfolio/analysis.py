from gridlife.core.jobs.kinds import Analysis
from gridlife.planning.portfolio.gather import gather
from gridlife.planning.portfolio.inputs import PortfolioInputs
from gridlife.planning.portfolio.report import report
from gridlife.planning.portfolio.request import PortfolioRequest
from gridlife.planning.portfolio.result import PortfolioResult
from gridlife.planning.portfolio.run import run
from gridlife.planning.portfolio.sheets import sheets

PORTFOLIO = Analysis(
    name="portfolio",
    summary="Choose what to do in which year, for the greatest benefit within budgets and crews",
    request=PortfolioRequest,
    inputs=PortfolioInputs,
    result=PortfolioResult,
    gather=gather,
    run=run,
    report=report,
    sheets=sheets,
)
