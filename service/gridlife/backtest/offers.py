from gridlife.backtest.analysis import LIFETIME_BACKTEST
from gridlife.backtest.publishing import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes], jobs=[LIFETIME_BACKTEST])
