from gridlife.cohort_forecast.gather import gather
from gridlife.cohort_forecast.inputs import ForecastInputs
from gridlife.cohort_forecast.report import page
from gridlife.cohort_forecast.request import ForecastRequest
from gridlife.cohort_forecast.result import ForecastResult
from gridlife.cohort_forecast.run import run
from gridlife.cohort_forecast.sheets import sheets
from gridlife.jobs.kinds import Analysis
from gridlife.offers import Offers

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

OFFERS = Offers(jobs=[COHORT_FORECAST])
