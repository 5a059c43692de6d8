"""What the reliability domain adds to the service."""

from gridlife.core.registration import Registration
from gridlife.reliability.fault_rates.estimate.analysis import FAULT_RATE_ESTIMATE
from gridlife.reliability.fault_rates.parameters import FAULT_RATES
from gridlife.reliability.indices.analysis import NETWORK_RELIABILITY
from gridlife.reliability.networks.importing import NETWORK_IMPORT
from gridlife.reliability.networks.routes import routes as networks_routes
from gridlife.reliability.studies.analysis import CALIBRATION, SCENARIOS, SENSITIVITY
from gridlife.reliability.tariffs.routes import routes as tariffs_routes
from gridlife.reliability.tariffs.shipped import TARIFFS

REGISTRATION = Registration(
    routes=[networks_routes, tariffs_routes],
    jobs=[
        NETWORK_IMPORT,
        FAULT_RATE_ESTIMATE,
        NETWORK_RELIABILITY,
        CALIBRATION,
        SENSITIVITY,
        SCENARIOS,
    ],
    parameters=[TARIFFS, FAULT_RATES],
)
