from gridlife.offers import Offers
from gridlife.risk.matrices import RISK_MATRICES
from gridlife.risk.routes import routes

OFFERS = Offers(routes=[routes], parameters=[RISK_MATRICES])
