from gridlife.offers import Offers
from gridlife.rcm.routes import routes

OFFERS = Offers(routes=[routes])
