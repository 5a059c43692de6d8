from gridlife.condition.routes import routes
from gridlife.condition.weights import GRADE_WEIGHTS, RANKING_WEIGHTS
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes], parameters=[GRADE_WEIGHTS, RANKING_WEIGHTS])
