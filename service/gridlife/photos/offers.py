from gridlife.offers import Offers
from gridlife.photos.routes import routes

OFFERS = Offers(routes=[routes])
