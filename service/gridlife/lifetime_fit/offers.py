from gridlife.lifetime_fit.analysis import LIFETIME_FIT
from gridlife.lifetime_fit.publishing import routes
from gridlife.lifetime_fit.upload import LIFETIME_TABLE_IMPORT
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes], jobs=[LIFETIME_FIT, LIFETIME_TABLE_IMPORT])
