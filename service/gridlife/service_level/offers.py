from gridlife.offers import Offers
from gridlife.service_level.analysis import SERVICE_LEVEL

OFFERS = Offers(jobs=[SERVICE_LEVEL])
