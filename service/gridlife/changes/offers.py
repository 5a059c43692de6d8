from gridlife.changes.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes])
