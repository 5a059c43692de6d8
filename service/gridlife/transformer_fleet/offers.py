from gridlife.offers import Offers
from gridlife.transformer_fleet.analysis import TRANSFORMER_RANKING
from gridlife.transformer_fleet.parameters import TRANSFORMER_FLEET
from gridlife.transformer_fleet.routes import routes

OFFERS = Offers(routes=[routes], jobs=[TRANSFORMER_RANKING], parameters=[TRANSFORMER_FLEET])
