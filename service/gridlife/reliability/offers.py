from gridlife.offers import Offers
from gridlife.reliability.analysis import NETWORK_RELIABILITY

OFFERS = Offers(jobs=[NETWORK_RELIABILITY])
