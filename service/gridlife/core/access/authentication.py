"""Telling who sends a request, by key or by token, and keeping them within the rate limits."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from fastapi import Request
from starlette.concurrency import run_in_threadpool

from gridlife.core.access import keys, tokens, users
from gridlife.core.access.provider import Provider
from gridlife.core.access.rate_limits import Counts
from gridlife.kit.errors import TooManyRequests, Unauthenticated
from gridlife.kit.roles import Caller
from gridlife.kit.settings import settings

_UNGUESSABLE_LENGTH = 32


def _no_valid_key() -> Unauthenticated:
    return Unauthenticated(
        "Send a valid key or token in the header `Authorization: Bearer KEY`.",
        headers={"WWW-Authenticate": "Bearer"},
    )


class Gate:
    def __init__(self) -> None:
        issuer = settings().oidc_issuer
        self.provider = Provider(issuer) if issuer else None
        self.counts = Counts(settings().rate_window_seconds)

    async def admit(self, request: Request) -> Caller:
        scheme, _, credential = request.headers.get("authorization", "").partition(" ")
        credential = credential.strip()
        if scheme.lower() != "bearer" or not credential:
            raise _no_valid_key()
        address = f"failed {request.client.host if request.client else ''}"
        most_failed = settings().rate_limit_failed_sign_ins
        spent = 0 < most_failed <= self.counts.of(address)
        failures = "too_many_failed_sign_ins", f"This address has had {most_failed} failed sign-ins"
        # Many tablets share an address, so one with a revoked key must not shut out the rest.
        # Only a key that is short enough to be guessed goes unchecked.
        if spent and len(credential) < _UNGUESSABLE_LENGTH:
            raise self._too_many(*failures)
        try:
            caller = await self._identify(request, credential)
        except Unauthenticated:
            if 0 < most_failed < self.counts.add(address):
                raise self._too_many(*failures) from None
            raise
        request.state.caller = caller  # So that the log names a caller who is refused, too.
        most = settings().rate_limit_requests
        if most and self.counts.add(f"caller {caller.id}") > most:
            raise self._too_many("rate_limited", f"This caller has sent {most} requests")
        return caller

    async def _identify(self, request: Request, credential: str) -> Caller:
        if self.provider and tokens.is_token(credential):
            # Checked before a connection is taken, so a slow provider holds up no key's request.
            sign_in = await tokens.check(credential, self.provider)
            async with request.app.state.connections:
                return await run_in_threadpool(users.identify, sign_in)
        async with request.app.state.connections:
            if caller := await run_in_threadpool(keys.identify, credential):
                return caller
        raise _no_valid_key()

    def _too_many(self, code: str, what: str) -> TooManyRequests:
        wait = self.counts.seconds_left()
        return TooManyRequests(
            f"{what} within {self.counts.window_seconds} s, which is the limit. "
            f"Try again in {wait} s.",
            code=code,
            headers={"Retry-After": str(wait)},
        )


@contextmanager
def opened() -> Iterator[Gate]:
    gate, stop = Gate(), threading.Event()
    if url := settings().redis_url:
        share = partial(gate.counts.keep_sharing, url.get_secret_value(), stop)
        threading.Thread(target=share, daemon=True).start()
    try:
        yield gate
    finally:
        stop.set()
