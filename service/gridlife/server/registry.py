"""All that the domains add to the service."""

import gc
from collections.abc import Sequence

from gridlife.assets.inspections import listeners
from gridlife.core.registration import Registration
from gridlife.core.webhooks import events


def _load() -> Sequence[Registration]:
    """From the lowest layer to the highest."""
    from gridlife.assets.registration import REGISTRATION as ASSETS
    from gridlife.cohorts.registration import REGISTRATION as COHORTS
    from gridlife.core.registration import REGISTRATION as CORE
    from gridlife.kit.periodic import PeriodicTask
    from gridlife.lifetimes.registration import REGISTRATION as LIFETIMES
    from gridlife.maintenance.registration import REGISTRATION as MAINTENANCE
    from gridlife.planning.registration import REGISTRATION as PLANNING
    from gridlife.reliability.registration import REGISTRATION as RELIABILITY
    from gridlife.renewal.registration import REGISTRATION as RENEWAL
    from gridlife.server.retention.pruning import prune_old_jobs
    from gridlife.transformers.registration import REGISTRATION as TRANSFORMERS

    own = Registration(periodic=[PeriodicTask(prune_old_jobs, every_seconds=3600)])
    lower = [CORE, ASSETS, MAINTENANCE, LIFETIMES, RELIABILITY]
    return [*lower, RENEWAL, TRANSFORMERS, PLANNING, COHORTS, own]


# What is loaded here stays. Collecting meanwhile, or walking it at each later collection, would
# only cost time: a second at the start, and 0.2 s on a request now and then.
gc.disable()
_DOMAINS = _load()
gc.freeze()
# A bulk request makes millions of small objects. Collecting after every 700 takes half its time.
gc.set_threshold(50_000)
gc.enable()

ROUTES = [routes for domain in _DOMAINS for routes in domain.routes]
JOB_KINDS = {kind.name: kind for domain in _DOMAINS for kind in domain.jobs}
PARAMETER_KINDS = [kind for domain in _DOMAINS for kind in domain.parameters]
PERIODIC_TASKS = [task for domain in _DOMAINS for task in domain.periodic]

events.TYPES.update({event.name: event for domain in _DOMAINS for event in domain.events})
listeners.LISTENERS.extend(each for domain in _DOMAINS for each in domain.observation_listeners)
