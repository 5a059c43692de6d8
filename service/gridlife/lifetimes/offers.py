from gridlife.lifetimes.parameters import GRADE_BANDS, LIFETIME_MODELS
from gridlife.lifetimes.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes], parameters=[LIFETIME_MODELS, GRADE_BANDS])
