from gridlife.deviations.routes import routes
from gridlife.deviations.rules import DEVIATION_TRIGGERS
from gridlife.deviations.triggers import follow_replacements
from gridlife.kit.chores import Chore
from gridlife.offers import Offers

OFFERS = Offers(
    routes=[routes],
    parameters=[DEVIATION_TRIGGERS],
    chores=[Chore(follow_replacements, every_seconds=3)],
)
