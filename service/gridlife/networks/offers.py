from gridlife.networks import tables  # noqa: F401
from gridlife.offers import Offers

OFFERS = Offers()
