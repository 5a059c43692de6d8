from gridlife.decision_sheet.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes])
