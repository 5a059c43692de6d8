from gridlife.cost_benefit.analysis import COST_BENEFIT
from gridlife.offers import Offers

OFFERS = Offers(jobs=[COST_BENEFIT])
