from gridlife.faults import tables  # noqa: F401
from gridlife.offers import Offers

OFFERS = Offers()
