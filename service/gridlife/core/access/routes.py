from datetime import datetime
from typing import Annotated
from uuid import UUID

from fastapi import Query
from pydantic import Field
from sqlalchemy import select

from gridlife.core.access import keys, tables
from gridlife.kit.paging import Page, PageQuery, page
from gridlife.kit.roles import ADMINS, EVERYONE, Role
from gridlife.kit.routing import CurrentCaller, Db, IfMatch, Routes
from gridlife.kit.schemas import Name, Record, Schema, with_example
from gridlife.kit.tables import fetch

routes = Routes("Access")


class NewApiKey(Schema):
    model_config = with_example(name="tablet-07", roles=["inspector"])

    name: Name
    """Who or what uses it. The change log shows this name."""
    roles: Annotated[list[Role], Field(min_length=1, max_length=20)]


class ApiKey(NewApiKey, Record):
    revoked_at: datetime | None


class IssuedApiKey(ApiKey):
    key: str | None
    """Shown this once. Null when the request is repeated with its `Idempotency-Key`."""


class User(Record):
    name: str
    """From the first token, and kept. The change log and assignments go by it."""
    issuer: str
    subject: str
    roles: list[Role]
    """As in the latest token. They are changed at the identity provider."""


class Identity(Schema):
    id: str
    name: str
    roles: list[Role]


@routes.create("/api-keys", ADMINS, secrets=["key"])
def issue_api_key(body: NewApiKey, db: Db) -> IssuedApiKey:
    """Make a key. Only its hash is stored."""
    key, secret = keys.issue(db, body.name, body.roles)
    return IssuedApiKey(**dict(ApiKey.model_validate(key)), key=secret)


@routes.get("/api-keys", ADMINS)
def list_api_keys(query: Annotated[PageQuery, Query()], db: Db) -> Page[ApiKey]:
    """All keys, revoked ones too."""
    return page(db, select(tables.ApiKey), query, ApiKey, tables.ApiKey.id)


@routes.get("/api-keys/{id}", ADMINS)
def get_api_key(id: UUID, db: Db) -> ApiKey:
    """One key, without its secret."""
    return ApiKey.model_validate(fetch(db, tables.ApiKey, id))


@routes.post("/api-keys/{id}/revoke", ADMINS)
def revoke_api_key(id: UUID, db: Db, if_match: IfMatch = None) -> ApiKey:
    """Shut a key out, at once and for good."""
    return ApiKey.model_validate(keys.revoke(db, id, if_match))


@routes.get("/users", ADMINS)
def list_users(query: Annotated[PageQuery, Query()], db: Db) -> Page[User]:
    """All who have signed in with a token."""
    return page(db, select(tables.User), query, User, tables.User.id)


@routes.get("/me", EVERYONE)
async def get_identity(caller: CurrentCaller) -> Identity:
    """Whose key or token this is, and its roles."""
    return Identity(id=caller.id, name=caller.name, roles=sorted(caller.roles))
