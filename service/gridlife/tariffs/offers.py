from gridlife.offers import Offers
from gridlife.tariffs.routes import routes
from gridlife.tariffs.shipped import TARIFFS

OFFERS = Offers(routes=[routes], parameters=[TARIFFS])
