from gridlife.offers import Offers
from gridlife.transformer_comparison.analysis import TRANSFORMER_COMPARISON

OFFERS = Offers(jobs=[TRANSFORMER_COMPARISON])
