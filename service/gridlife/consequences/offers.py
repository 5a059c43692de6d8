from gridlife.consequences.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes])
