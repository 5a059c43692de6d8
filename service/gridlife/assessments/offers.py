from gridlife.assessments.limits import ASSESSMENT_LIMITS
from gridlife.assessments.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes], parameters=[ASSESSMENT_LIMITS])
