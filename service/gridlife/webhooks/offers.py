from gridlife.kit.chores import Chore
from gridlife.offers import Offers
from gridlife.webhooks.outbox import forget_old_events, make_deliveries
from gridlife.webhooks.routes import routes
from gridlife.webhooks.sending import send_due

OFFERS = Offers(
    routes=[routes],
    chores=[
        Chore(make_deliveries, every_seconds=0.5),
        Chore(send_due, every_seconds=0.5),
        Chore(forget_old_events, every_seconds=3600),
    ],
)
