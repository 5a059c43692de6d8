from gridlife.offers import Offers
from gridlife.plan_items.routes import routes

OFFERS = Offers(routes=[routes])
