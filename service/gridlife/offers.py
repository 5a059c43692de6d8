"""What a subject adds to the service. Its `offers.py` names this `OFFERS`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from gridlife.jobs.kinds import JobKind
from gridlife.kit.chores import Chore
from gridlife.kit.routing import Routes
from gridlife.parameters.kinds import ParameterKind


@dataclass(frozen=True)
class Offers:
    routes: Sequence[Routes] = ()
    jobs: Sequence[JobKind[Any, Any]] = ()
    parameters: Sequence[ParameterKind[Any]] = ()
    chores: Sequence[Chore] = ()
