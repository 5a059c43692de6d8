from gridlife.inspections.importing import OBSERVATION_IMPORT
from gridlife.inspections.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes], jobs=[OBSERVATION_IMPORT])
