import gridlife.risk.tables  # noqa: F401
from gridlife.offers import Offers
from gridlife.risk.matrices import RISK_MATRICES

OFFERS = Offers(parameters=[RISK_MATRICES])
