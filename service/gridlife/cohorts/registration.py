"""What the cohorts domain adds to the service."""

from gridlife.cohorts.calibration.analysis import COHORT_CALIBRATION
from gridlife.cohorts.forecast.analysis import COHORT_FORECAST
from gridlife.cohorts.retirement.analysis import RETIREMENT_STATISTICS
from gridlife.cohorts.service_level.analysis import SERVICE_LEVEL
from gridlife.cohorts.sets.routes import routes as sets_routes
from gridlife.core.registration import Registration

REGISTRATION = Registration(
    routes=[sets_routes],
    jobs=[COHORT_FORECAST, COHORT_CALIBRATION, RETIREMENT_STATISTICS, SERVICE_LEVEL],
)
