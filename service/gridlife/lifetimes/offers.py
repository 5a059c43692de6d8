from gridlife.lifetimes.parameters import GRADE_BANDS, LIFETIME_MODELS
from gridlife.offers import Offers

OFFERS = Offers(parameters=[LIFETIME_MODELS, GRADE_BANDS])
