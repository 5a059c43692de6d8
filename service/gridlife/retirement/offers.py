from gridlife.offers import Offers
from gridlife.retirement.analysis import RETIREMENT_STATISTICS

OFFERS = Offers(jobs=[RETIREMENT_STATISTICS])
