"""All that the subjects offer, gathered from the `offers.py` of each."""

from importlib import import_module
from pathlib import Path

from gridlife.kit.chores import Chore
from gridlife.kit.idempotency import forget_old_keys
from gridlife.offers import Offers

_OFFERS: list[Offers] = [
    import_module(f"gridlife.{path.parent.name}.offers").OFFERS
    for path in sorted(Path(__file__).parent.glob("*/offers.py"))
]
_OFFERS.append(Offers(chores=[Chore(forget_old_keys, every_seconds=3600)]))

ROUTES = [routes for offers in _OFFERS for routes in offers.routes]
JOB_KINDS = {kind.name: kind for offers in _OFFERS for kind in offers.jobs}
PARAMETER_KINDS = [kind for offers in _OFFERS for kind in offers.parameters]
CHORES = [chore for offers in _OFFERS for chore in offers.chores]
