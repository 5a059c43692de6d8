from gridlife.jobs.kinds import Analysis
from gridlife.portfolio.gather import gather
from gridlife.portfolio.inputs import PortfolioInputs
from gridlife.portfolio.report import report
from gridlife.portfolio.request import PortfolioRequest
from gridlife.portfolio.result import PortfolioResult
from gridlife.portfolio.run import run
from gridlife.portfolio.sheets import sheets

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
