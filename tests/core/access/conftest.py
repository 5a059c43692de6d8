import json
import secrets
import time

import pytest

from tests.support.identity import AUDIENCE, IdentityProvider
from tests.support.stack import RealStack


@pytest.fixture(scope="session")
def provider():
    with IdentityProvider() as provider:
        yield provider


@pytest.fixture(scope="session")
def guarded(cluster, provider, tmp_path_factory):
    """An API with sign-in by token, low rate limits and encryption. It has no worker at first."""
    groups = {"Grid signers": ["approver"], "field": ["inspector"], "staff": ["reader", "planner"]}
    env = {
        "OUTBOUND_HOSTS": "127.0.0.1:*",
        "OIDC_ISSUER": provider.issuer,
        "OIDC_AUDIENCE": AUDIENCE,
        "OIDC_ROLES_CLAIM": "realm_access.roles",
        "OIDC_ROLES": json.dumps(groups),
        "OIDC_KEYS_SECONDS": 0.6,
        "OIDC_REFETCH_SECONDS": 0.3,
        # One that does not end during the tests.
        "RATE_WINDOW_SECONDS": max(range(86_390, 86_401), key=lambda w: -time.time() % w),
        "RATE_LIMIT_REQUESTS": 100,
        "RATE_LIMIT_FAILED_SIGN_INS": 100,
        "ENCRYPTION_KEYS": secrets.token_hex(32),
    }
    env = {f"GRIDLIFE_{name}": value for name, value in env.items()}
    with RealStack(cluster, tmp_path_factory.mktemp("guarded"), env) as stack:
        yield stack.start(workers=0)
