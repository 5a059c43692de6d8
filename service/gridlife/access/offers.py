from gridlife.access.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes])
