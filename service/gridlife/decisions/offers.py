from gridlife.decisions.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes])
