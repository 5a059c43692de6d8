from gridlife.failure_rates.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes])
