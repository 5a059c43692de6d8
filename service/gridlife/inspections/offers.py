from gridlife.inspections.importing import OBSERVATION_IMPORT
from gridlife.inspections.review.routes import routes as review_routes
from gridlife.inspections.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes, review_routes], jobs=[OBSERVATION_IMPORT])
