from gridlife.assignments.intervals import INTERVALS
from gridlife.assignments.routes import routes
from gridlife.assignments.store import tell_of_overdue
from gridlife.kit.chores import Chore
from gridlife.offers import Offers

OFFERS = Offers(routes=[routes], parameters=[INTERVALS], chores=[Chore(tell_of_overdue, 5)])
