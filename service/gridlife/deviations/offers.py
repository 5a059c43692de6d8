from gridlife.deviations import tables  # noqa: F401
from gridlife.deviations.rules import DEVIATION_TRIGGERS
from gridlife.offers import Offers

OFFERS = Offers(parameters=[DEVIATION_TRIGGERS])
