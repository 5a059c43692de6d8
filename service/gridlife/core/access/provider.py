"""The identity provider's public keys: found by discovery, kept, and fetched again sparingly."""

import logging
import math
import time
from typing import Any

import anyio
from pydantic import BaseModel, ValidationError
from starlette.concurrency import run_in_threadpool

from gridlife.kit import outbound
from gridlife.kit.errors import GridlifeError, Unavailable
from gridlife.kit.settings import settings

log = logging.getLogger(__name__)

Jwk = dict[str, Any]

_TIMEOUT_SECONDS = 3
_MOST_BYTES = 1_000_000
_TRUSTED_SECONDS = 86_400
"""How long keys outlive the provider's last answer. It may have withdrawn them meanwhile."""


class _Discovery(BaseModel):
    issuer: str
    jwks_uri: str


class _KeySet(BaseModel):
    keys: list[Jwk]


def _get(url: str) -> outbound.Answer:
    answer = outbound.get(url, timeout_seconds=_TIMEOUT_SECONDS, most_bytes=_MOST_BYTES)
    if not answer.ok:
        raise outbound.CallFailed(f"{outbound.origin(url)} answered {answer.status}.")
    return answer


def _fetch(issuer: str) -> list[Jwk]:
    try:
        answer = _get(f"{issuer.rstrip('/')}/.well-known/openid-configuration")
        found = _Discovery.model_validate_json(answer.content)
        if found.issuer != issuer:
            raise outbound.CallFailed(f"It calls itself {found.issuer!r}, not {issuer!r}.")
        answer = _get(str(outbound.linked(answer.url, found.jwks_uri)))
        keys = _KeySet.model_validate_json(answer.content).keys
    except ValidationError:
        raise outbound.CallFailed("Its discovery document or key set is malformed.") from None
    return [key for key in keys if key.get("use", "sig") == "sig"]


class Provider:
    def __init__(self, issuer: str) -> None:
        self.issuer = issuer
        self._keys: list[Jwk] = []
        self._fetched_at = self._tried_at = -math.inf
        self._fetching = anyio.Lock()

    async def keys(self, kid: str | None) -> list[Jwk]:
        """The keys with this id, or all for a token that names none."""
        stale = time.monotonic() - self._fetched_at > settings().oidc_keys_seconds
        if not self._known(kid) or (stale and not self._fetching.locked()):
            async with self._fetching:
                await self._refresh()
        keys = self._known(kid)
        if not keys and self._tried_at > self._fetched_at:
            raise Unavailable(
                "The token cannot be checked, since the identity provider's keys could not be "
                "fetched. The cause is in the server's log. API keys still work.",
                code="identity_provider_unavailable",
                headers={"Retry-After": str(math.ceil(settings().oidc_refetch_seconds))},
            )
        return keys

    def _known(self, kid: str | None) -> list[Jwk]:
        if time.monotonic() - self._fetched_at > _TRUSTED_SECONDS:
            return []
        return [key for key in self._keys if kid is None or key.get("kid") == kid]

    async def _refresh(self) -> None:
        if time.monotonic() - self._tried_at < settings().oidc_refetch_seconds:
            return
        try:
            self._keys = await run_in_threadpool(_fetch, self.issuer)
            self._fetched_at = self._tried_at = time.monotonic()
        except GridlifeError as error:
            log.warning("The identity provider's keys could not be fetched. %s", error.detail)
            self._tried_at = time.monotonic()
