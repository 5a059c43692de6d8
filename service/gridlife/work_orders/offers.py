from gridlife.kit.chores import Chore
from gridlife.offers import Offers
from gridlife.work_orders.reminders import WORK_REMINDERS, remind
from gridlife.work_orders.routes import routes

OFFERS = Offers(
    routes=[routes], parameters=[WORK_REMINDERS], chores=[Chore(remind, every_seconds=5)]
)
