"""Nothing that a domain defines is left out of its registration."""

import pkgutil
from importlib import import_module

import gridlife
from gridlife.core.jobs.kinds import JobKind
from gridlife.core.parameters.store import ParameterKind
from gridlife.core.webhooks.events import TYPES, EventType
from gridlife.kit.routing import Routes
from gridlife.server import registry


def test_every_route_job_parameter_kind_and_event_is_registered():
    registered = [*registry.ROUTES, *registry.JOB_KINDS.values(), *registry.PARAMETER_KINDS]
    known = {id(each) for each in [*registered, *TYPES.values()]}
    defined = {
        f"{found.name}.{name}": id(each)
        for found in pkgutil.walk_packages(gridlife.__path__, "gridlife.")
        for name, each in vars(import_module(found.name)).items()
        if isinstance(each, Routes | JobKind | ParameterKind | EventType) and name[0] != "_"
    }
    assert len(defined) > 100
    assert [name for name, identity in defined.items() if identity not in known] == []
