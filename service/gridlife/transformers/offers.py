from gridlife.offers import Offers
from gridlife.transformers import tables  # noqa: F401

OFFERS = Offers()
