"""Issuing, recognising and revoking keys."""

import hashlib
import secrets
from collections.abc import Iterable
from uuid import UUID

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session

from gridlife.core.access.tables import ApiKey
from gridlife.kit.clock import now
from gridlife.kit.database import outside_transaction
from gridlife.kit.roles import Caller, Role
from gridlife.kit.tables import add, fetch_to_change

# Built once, since every request runs it.
_VALID_KEY = select(ApiKey.id, ApiKey.name, ApiKey.roles).where(
    ApiKey.secret_hash == bindparam("hash"), ApiKey.revoked_at.is_(None)
)


def _hash(secret: str) -> bytes:
    # Generated keys hold 256 random bits, so a slow hash would add nothing but time per request.
    return hashlib.sha256(secret.encode()).digest()


def issue(
    session: Session, name: str, roles: Iterable[Role], secret: str | None = None
) -> tuple[ApiKey, str]:
    """A new key and its secret, which is not stored and cannot be shown again."""
    secret = secret or f"gl_{secrets.token_urlsafe(32)}"
    key = ApiKey(name=name, roles=sorted({str(role) for role in roles}), secret_hash=_hash(secret))
    return add(session, key), secret


def revoke(session: Session, id: UUID, if_match: str | None = None) -> ApiKey:
    key = fetch_to_change(session, ApiKey, id, if_match)
    key.revoked_at = key.revoked_at or now()
    session.flush()
    return key


def identify(token: str) -> Caller | None:
    with outside_transaction() as connection:
        key = connection.execute(_VALID_KEY, {"hash": _hash(token)}).first()
    return Caller(str(key.id), key.name, frozenset(map(Role, key.roles))) if key else None


def ensure_admin_key(session: Session, chosen: str | None) -> str | None:
    """Store the operator's chosen key, or make a first one. Returns a key that was generated.

    A chosen key that was revoked stays revoked, though the setting may still hold it.
    """
    if chosen is not None:
        if not session.scalar(select(ApiKey.id).where(ApiKey.secret_hash == _hash(chosen))):
            issue(session, "admin", [Role.admin], chosen)
        return None
    if session.scalar(select(func.count()).select_from(ApiKey)):
        return None
    return issue(session, "admin", [Role.admin])[1]
