from gridlife.jobs.sweep import sweep
from gridlife.kit.chores import Chore
from gridlife.offers import Offers

OFFERS = Offers(chores=[Chore(sweep, every_seconds=1)])
