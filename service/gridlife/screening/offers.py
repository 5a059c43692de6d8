from gridlife.offers import Offers
from gridlife.screening.analysis import GRID_SCREENING

OFFERS = Offers(jobs=[GRID_SCREENING])
