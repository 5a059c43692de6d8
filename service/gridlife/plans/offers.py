from gridlife.offers import Offers
from gridlife.plans import tables  # noqa: F401

OFFERS = Offers()
