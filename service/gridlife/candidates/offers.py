from gridlife.candidates.routes import routes
from gridlife.candidates.triggers import TRIGGERS
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes], parameters=[TRIGGERS])
