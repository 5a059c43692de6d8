from gridlife.offers import Offers
from gridlife.work_orders import tables  # noqa: F401

OFFERS = Offers()
