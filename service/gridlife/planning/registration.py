"""What the planning domain adds to the service."""

from gridlife.core.registration import Registration
from gridlife.planning.plans.routes import item_routes as plans_item_routes
from gridlife.planning.plans.routes import routes as plans_routes
from gridlife.planning.portfolio.analysis import PORTFOLIO

REGISTRATION = Registration(
    routes=[plans_routes, plans_item_routes],
    jobs=[PORTFOLIO],
)
