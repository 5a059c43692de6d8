from gridlife.connectors.pulls import PULL, start_due
from gridlife.connectors.routes import routes
from gridlife.kit.chores import Chore
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes], jobs=[PULL], chores=[Chore(start_due, every_seconds=2)])
