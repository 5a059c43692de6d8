from gridlife.networks.importing import NETWORK_IMPORT
from gridlife.networks.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes], jobs=[NETWORK_IMPORT])
