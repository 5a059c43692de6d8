from gridlife.offers import Offers
from gridlife.plans.routes import item_routes, routes

OFFERS = Offers(routes=[routes, item_routes])
