from gridlife.offers import Offers
from gridlife.register.routes import routes

OFFERS = Offers(routes=[routes])
