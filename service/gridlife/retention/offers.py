from gridlife.kit.chores import Chore
from gridlife.offers import Offers
from gridlife.retention.pruning import prune_old_jobs

OFFERS = Offers(chores=[Chore(prune_old_jobs, every_seconds=3600)])
