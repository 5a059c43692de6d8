"""What the transformers domain adds to the service."""

from gridlife.core.registration import Registration
from gridlife.transformers.comparison.analysis import TRANSFORMER_COMPARISON
from gridlife.transformers.condition.routes import routes as condition_routes
from gridlife.transformers.condition.thresholds import THRESHOLDS
from gridlife.transformers.fleet.analysis import TRANSFORMER_RANKING
from gridlife.transformers.fleet.parameters import TRANSFORMER_FLEET
from gridlife.transformers.fleet.routes import routes as fleet_routes
from gridlife.transformers.life.parameters import TRANSFORMER_LIFE
from gridlife.transformers.life.routes import routes as life_routes
from gridlife.transformers.oil_samples.importing import OIL_SAMPLE_IMPORT
from gridlife.transformers.oil_samples.routes import routes as oil_samples_routes
from gridlife.transformers.register.catalogue_routes import routes as catalogue_routes
from gridlife.transformers.register.logs import routes as logs_routes
from gridlife.transformers.register.routes import routes as register_routes
from gridlife.transformers.report.analysis import TRANSFORMER_REPORT

REGISTRATION = Registration(
    routes=[
        register_routes,
        logs_routes,
        catalogue_routes,
        oil_samples_routes,
        condition_routes,
        life_routes,
        fleet_routes,
    ],
    jobs=[OIL_SAMPLE_IMPORT, TRANSFORMER_REPORT, TRANSFORMER_COMPARISON, TRANSFORMER_RANKING],
    parameters=[THRESHOLDS, TRANSFORMER_LIFE, TRANSFORMER_FLEET],
)
