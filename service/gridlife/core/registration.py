"""What a domain adds to the service, and what the core itself adds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.core.access.routes import routes as access_routes
from gridlife.core.jobs.kinds import JobKind
from gridlife.core.jobs.sweep import sweep
from gridlife.core.parameters.store import ParameterKind
from gridlife.core.webhooks.events import EventType
from gridlife.core.webhooks.outbox import CHANGE_EVENTS, forget_old_events, make_deliveries
from gridlife.core.webhooks.routes import routes as webhooks_routes
from gridlife.core.webhooks.sending import send_due
from gridlife.kit.idempotency import forget_old_keys
from gridlife.kit.periodic import PeriodicTask
from gridlife.kit.routing import Routes


@dataclass(frozen=True)
class Registration:
    """Each domain has one, in its `registration.py`. Nothing is added by being imported."""

    routes: Sequence[Routes] = ()
    jobs: Sequence[JobKind[Any, Any]] = ()
    parameters: Sequence[ParameterKind[Any]] = ()
    periodic: Sequence[PeriodicTask] = ()
    events: Sequence[EventType] = ()
    observation_listeners: Sequence[Callable[[Session, list[UUID]], object]] = ()
    """Told when observations start or stop counting: see `assets/inspections/listeners.py`."""


REGISTRATION = Registration(
    routes=[access_routes, webhooks_routes],
    periodic=[
        PeriodicTask(sweep, every_seconds=1),
        PeriodicTask(make_deliveries, every_seconds=0.5),
        PeriodicTask(send_due, every_seconds=0.5),
        PeriodicTask(forget_old_events, every_seconds=3600),
        PeriodicTask(forget_old_keys, every_seconds=3600),
    ],
    events=[*CHANGE_EVENTS],
)
