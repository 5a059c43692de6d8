from gridlife.inspections.routes import routes
from gridlife.inspections.weights import GRADE_WEIGHTS
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes], parameters=[GRADE_WEIGHTS])
