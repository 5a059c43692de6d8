from gridlife.faults.causes import FAULT_CAUSES
from gridlife.faults.importing import FAULT_IMPORT
from gridlife.faults.routes import routes
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes], jobs=[FAULT_IMPORT], parameters=[FAULT_CAUSES])
