from gridlife.offers import Offers
from gridlife.portfolio.analysis import PORTFOLIO

OFFERS = Offers(jobs=[PORTFOLIO])
