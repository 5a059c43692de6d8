from gridlife.offers import Offers
from gridlife.transformer_life.parameters import TRANSFORMER_LIFE
from gridlife.transformer_life.routes import routes

OFFERS = Offers(routes=[routes], parameters=[TRANSFORMER_LIFE])
