from gridlife.offers import Offers
from gridlife.oil_samples.importing import OIL_SAMPLE_IMPORT
from gridlife.oil_samples.routes import routes

OFFERS = Offers(routes=[routes], jobs=[OIL_SAMPLE_IMPORT])
