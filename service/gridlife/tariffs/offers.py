from gridlife.offers import Offers
from gridlife.tariffs.shipped import TARIFFS

OFFERS = Offers(parameters=[TARIFFS])
