from gridlife.offers import Offers
from gridlife.transformers import catalogue_routes, logs, routes

OFFERS = Offers(routes=[routes.routes, logs.routes, catalogue_routes.routes])
