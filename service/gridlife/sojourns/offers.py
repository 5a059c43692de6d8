from gridlife.offers import Offers
from gridlife.sojourns.analysis import SOJOURN_TIMES
from gridlife.sojourns.publishing import routes

OFFERS = Offers(routes=[routes], jobs=[SOJOURN_TIMES])
