"""All that the subjects offer, gathered from the `offers.py` of each."""

import gc
from importlib import import_module
from pathlib import Path

from gridlife.kit.chores import Chore
from gridlife.kit.idempotency import forget_old_keys
from gridlife.offers import Offers

# What is loaded here stays. Collecting meanwhile, or walking it at each later collection, would
# only cost time: a second at the start, and 0.2 s on a request now and then.
gc.disable()
_OFFERS: list[Offers] = [
    import_module(f"gridlife.{path.parent.name}.offers").OFFERS
    for path in sorted(Path(__file__).parent.glob("*/offers.py"))
]
gc.freeze()
# A bulk request makes millions of small objects. Collecting after every 700 takes half its time.
gc.set_threshold(50_000)
gc.enable()
_OFFERS.append(Offers(chores=[Chore(forget_old_keys, every_seconds=3600)]))

ROUTES = [routes for offers in _OFFERS for routes in offers.routes]
JOB_KINDS = {kind.name: kind for offers in _OFFERS for kind in offers.jobs}
PARAMETER_KINDS = [kind for offers in _OFFERS for kind in offers.parameters]
CHORES = [chore for offers in _OFFERS for chore in offers.chores]
