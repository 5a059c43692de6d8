from gridlife.cohorts.forecast.gather import gather
from gridlife.cohorts.forecast.inputs import ForecastInputs
from gridlife.cohorts.forecast.report import page
from gridlife.cohorts.forecast.request import ForecastRequest
from gridlife.cohorts.forecast.result import ForecastResult
from gridlife.cohorts.forecast.run import run
from gridlife.cohorts.forecast.sheets import sheets
from gridlife.core.jobs.kinds import Analysis

COHORT_FORECAST = Analysis(
    name="cohort-forecast",
    summary="Forecast how much falls due each year, and what a smaller budget does",
    request=ForecastRequest,
    inputs=ForecastInputs,
    result=ForecastResult,
    gather=gather,
    run=run,
    report=page,
    sheets=sheets,
)
