from gridlife.fault_rates.estimate.analysis import FAULT_RATE_ESTIMATE
from gridlife.fault_rates.parameters import FAULT_RATES
from gridlife.offers import Offers

OFFERS = Offers(jobs=[FAULT_RATE_ESTIMATE], parameters=[FAULT_RATES])
