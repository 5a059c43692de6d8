"""What the lifetimes domain adds to the service."""

from gridlife.core.registration import Registration
from gridlife.lifetimes.backtest.analysis import LIFETIME_BACKTEST
from gridlife.lifetimes.backtest.publishing import routes as backtest_routes
from gridlife.lifetimes.condition_models.parameters import CONDITION_MODELS
from gridlife.lifetimes.failure_rates.routes import routes as failure_rates_routes
from gridlife.lifetimes.fit.analysis import LIFETIME_FIT
from gridlife.lifetimes.fit.publishing import routes as fit_routes
from gridlife.lifetimes.fit.upload import LIFETIME_TABLE_IMPORT
from gridlife.lifetimes.grid_calibration.analysis import GRID_CALIBRATION
from gridlife.lifetimes.models.parameters import GRADE_BANDS, LIFETIME_MODELS
from gridlife.lifetimes.models.routes import routes as models_routes
from gridlife.lifetimes.replacement_age.analysis import REPLACEMENT_AGE
from gridlife.lifetimes.replacement_age.routes import routes as replacement_age_routes
from gridlife.lifetimes.sojourns.analysis import SOJOURN_TIMES
from gridlife.lifetimes.sojourns.publishing import routes as sojourns_routes

REGISTRATION = Registration(
    routes=[
        models_routes,
        fit_routes,
        sojourns_routes,
        backtest_routes,
        failure_rates_routes,
        replacement_age_routes,
    ],
    jobs=[
        LIFETIME_FIT,
        LIFETIME_TABLE_IMPORT,
        SOJOURN_TIMES,
        LIFETIME_BACKTEST,
        REPLACEMENT_AGE,
        GRID_CALIBRATION,
    ],
    parameters=[CONDITION_MODELS, LIFETIME_MODELS, GRADE_BANDS],
)
