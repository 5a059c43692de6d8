"""What the assets domain adds to the service."""

from gridlife.assets.catalogue.routes import routes as catalogue_routes
from gridlife.assets.change_feed.routes import routes as change_feed_routes
from gridlife.assets.checklists.routes import routes as checklists_routes
from gridlife.assets.condition.routes import routes as condition_routes
from gridlife.assets.condition.weights import GRADE_WEIGHTS, RANKING_WEIGHTS
from gridlife.assets.connectors.pulls import PULL, PULLED, start_due
from gridlife.assets.connectors.routes import routes as connectors_routes
from gridlife.assets.exports.routes import routes as exports_routes
from gridlife.assets.faults.causes import FAULT_CAUSES
from gridlife.assets.faults.importing import FAULT_IMPORT
from gridlife.assets.faults.routes import routes as faults_routes
from gridlife.assets.inspections.held import OBSERVATIONS_HELD
from gridlife.assets.inspections.importing import OBSERVATION_IMPORT
from gridlife.assets.inspections.review.routes import routes as review_routes
from gridlife.assets.inspections.routes import routes as inspections_routes
from gridlife.assets.photos.routes import routes as photos_routes
from gridlife.assets.register.routes import routes as register_routes
from gridlife.assets.register_import.routes import REGISTER_IMPORT
from gridlife.assets.register_import.routes import routes as register_import_routes
from gridlife.core.registration import Registration
from gridlife.kit.periodic import PeriodicTask

REGISTRATION = Registration(
    routes=[
        change_feed_routes,
        catalogue_routes,
        register_routes,
        register_import_routes,
        connectors_routes,
        exports_routes,
        inspections_routes,
        review_routes,
        checklists_routes,
        photos_routes,
        condition_routes,
        faults_routes,
    ],
    jobs=[REGISTER_IMPORT, PULL, OBSERVATION_IMPORT, FAULT_IMPORT],
    parameters=[GRADE_WEIGHTS, RANKING_WEIGHTS, FAULT_CAUSES],
    periodic=[PeriodicTask(start_due, every_seconds=2)],
    events=[OBSERVATIONS_HELD, PULLED],
)
