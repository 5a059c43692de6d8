from gridlife.offers import Offers
from gridlife.proposals.routes import routes
from gridlife.proposals.unit_costs import UNIT_COSTS

OFFERS = Offers(routes=[routes], parameters=[UNIT_COSTS])
