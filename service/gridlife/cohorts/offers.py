from gridlife.cohorts.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes])
