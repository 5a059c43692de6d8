from gridlife.offers import Offers
from gridlife.transformer_condition.routes import routes
from gridlife.transformer_condition.thresholds import THRESHOLDS

OFFERS = Offers(routes=[routes], parameters=[THRESHOLDS])
