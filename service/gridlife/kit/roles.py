"""Who a caller is, and the roles that open routes."""

from dataclasses import dataclass
from enum import StrEnum


class Role(StrEnum):
    reader = "reader"
    inspector = "inspector"
    planner = "planner"
    approver = "approver"
    integration = "integration"
    admin = "admin"


Roles = frozenset[Role]

ADMINS: Roles = frozenset({Role.admin})
PLANNERS: Roles = ADMINS | {Role.planner}
INTEGRATORS: Roles = ADMINS | {Role.integration}
"""May see and set other systems' addresses, which are often secrets in themselves."""
EDITORS: Roles = PLANNERS | {Role.integration}
"""May change the register and start jobs."""
FIELD_WORKERS: Roles = EDITORS | {Role.inspector}
READERS: Roles = EDITORS | {Role.reader, Role.approver}
"""All but inspectors: a tablet is easily lost, so its key opens field work only."""
EVERYONE: Roles = frozenset(Role)


@dataclass(frozen=True)
class Caller:
    id: str
    name: str
    roles: Roles
