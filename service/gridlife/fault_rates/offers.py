from gridlife.fault_rates.parameters import FAULT_RATES
from gridlife.offers import Offers

OFFERS = Offers(parameters=[FAULT_RATES])
