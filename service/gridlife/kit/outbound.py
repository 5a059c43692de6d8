"""The only way that Gridlife calls another system, and only one that the operator has allowed.

No message from here holds a query, a header or an answer's body, any of which may hold a secret.
"""

import asyncio
import logging
import os
import re
import socket
import ssl
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC
from email.utils import parsedate_to_datetime
from functools import cache
from typing import Annotated

import httpx
from pydantic import StringConstraints

from gridlife import __version__
from gridlife.kit import clock
from gridlife.kit.errors import GridlifeError, Invalid
from gridlife.kit.settings import settings

logging.getLogger("httpx").setLevel(logging.WARNING)  # It would log every address whole.

Url = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000)]

_PORTS = {"http": 80, "https": 443}
_MOST_REDIRECTS = 5
_HEADERS = {"User-Agent": f"Gridlife/{__version__}", "Accept-Encoding": "gzip"}


class CallFailed(GridlifeError):
    """The other system gave no usable answer."""

    status = 502
    default_code = "call_failed"


class NoAnswer(CallFailed):
    """A time-out or a lost connection: another attempt may succeed."""

    default_code = "no_answer"


@dataclass(frozen=True)
class Credentials:
    """Sent to the origin (scheme, host and port) of `url`, and to no other."""

    url: str
    headers: Mapping[str, str] = field(default_factory=dict, repr=False)
    query: Mapping[str, str] = field(default_factory=dict, repr=False)


@dataclass(frozen=True)
class Answer:
    url: httpx.URL
    """Where it came from, after redirects."""
    status: int
    headers: httpx.Headers
    content: bytes

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300

    @property
    def retry_after_seconds(self) -> float | None:
        """`Retry-After`, given as seconds or as a date; None if absent or unreadable."""
        given = self.headers.get("retry-after", "").strip()
        if re.fullmatch(r"[0-9]{1,12}", given):
            return float(given)
        try:
            moment = parsedate_to_datetime(given)
            return max(
                (moment.replace(tzinfo=moment.tzinfo or UTC) - clock.now()).total_seconds(), 0
            )
        except (ValueError, OverflowError):
            return None


def origin(url: httpx.URL | str) -> str:
    url = httpx.URL(url)
    return f"{url.scheme}://{_host(url)}:{_port(url)}"


def _host(url: httpx.URL) -> str:
    host = url.raw_host.decode("ascii").lower()
    return f"[{host}]" if ":" in host else host


def _port(url: httpx.URL) -> int:
    return _PORTS[url.scheme] if url.port is None else url.port


def _allows(entry: str, url: httpx.URL) -> bool:
    host, port = (entry, "") if entry.endswith("]") or ":" not in entry else entry.rsplit(":", 1)
    named = _host(url).endswith(host[1:]) if host.startswith("*.") else _host(url) == host
    return named and (port == "*" or _port(url) == int(port or _PORTS[url.scheme]))


def allowed(address: httpx.URL | str, *, field: str | None = None) -> httpx.URL:
    """The address as it will be called, if it may be. Use this before storing one, too."""
    try:
        url = httpx.URL(address)
        usable = url.scheme in _PORTS and bool(url.host) and 0 < _port(url) < 2**16
    except (httpx.InvalidURL, ValueError):
        usable = False
    if not usable:
        raise Invalid("not a whole http or https address.", code="invalid_url", field=field)
    if url.userinfo:
        message = "an address may not hold a user name or password."
        raise Invalid(message, code="invalid_url", field=field)
    if not any(_allows(entry, url) for entry in settings().outbound_hosts):
        raise Invalid(
            f"Gridlife may not call {_host(url)}:{_port(url)}. "
            "The operator can allow it in GRIDLIFE_OUTBOUND_HOSTS.",
            code="host_not_allowed",
            field=field,
        )
    return url


def linked(base: httpx.URL, link: str) -> httpx.URL:
    """Where a link or redirect in the answer from `base` leads, if it may be followed."""
    try:
        target = base.join(link)
    except (httpx.InvalidURL, ValueError):
        raise CallFailed(f"{origin(base)} gave a link that is not an address.") from None
    url = allowed(target)
    if (base.scheme, url.scheme) == ("https", "http"):
        raise CallFailed(f"{origin(base)} leads on to unencrypted http, which is not followed.")
    return url


def get(
    url: httpx.URL | str,
    *,
    timeout_seconds: float,
    most_bytes: int,
    headers: Mapping[str, str] | None = None,
    credentials: Credentials | None = None,
) -> Answer:
    """Follows redirects to allowed hosts. The time-out covers them and the whole body."""
    return _Call(timeout_seconds, headers or {}, most_bytes, credentials).make(allowed(url))


def post(url: str, content: bytes, *, timeout_seconds: float, headers: Mapping[str, str]) -> Answer:
    """Follows no redirect, and leaves the answer's body unread."""
    return _Call(timeout_seconds, headers, content=content).make(allowed(url))


@cache
def _trust() -> ssl.SSLContext:
    return httpx.create_ssl_context()


def _cause(error: BaseException) -> str:
    inner: BaseException | None = error
    while inner is not None:
        if isinstance(inner, ssl.SSLCertVerificationError):
            return f"its certificate is not trusted ({inner.verify_message})"
        if isinstance(inner, ssl.SSLError):
            return "no TLS connection could be agreed"
        if isinstance(inner, socket.gaierror):
            return "its name was not found"
        if isinstance(inner, OSError) and inner.errno:
            return os.strerror(inner.errno).lower()
        inner = inner.__cause__ or inner.__context__
    return "the connection failed or the answer broke off"


@dataclass(frozen=True, repr=False)
class _Call:
    timeout_seconds: float
    headers: Mapping[str, str]
    most_bytes: int = 0
    credentials: Credentials | None = None
    content: bytes | None = None

    def make(self, url: httpx.URL) -> Answer:
        # httpx times each read, so an answer that trickles would never end. A task can be ended.
        try:
            return asyncio.run(asyncio.wait_for(self._follow(url), self.timeout_seconds))
        except TimeoutError:
            raise NoAnswer(
                f"{origin(url)} did not answer in full within {self.timeout_seconds:g} s."
            ) from None
        except (httpx.HTTPError, OSError) as error:
            raise NoAnswer(f"The call to {origin(url)} failed: {_cause(error)}.") from None

    async def _follow(self, url: httpx.URL) -> Answer:
        for _ in range(_MOST_REDIRECTS + 1):
            # The bare transport keeps no cookies and takes no proxy or login from the environment.
            async with httpx.AsyncHTTPTransport(verify=_trust()) as transport:
                response = await transport.handle_async_request(self._request(url))
                try:
                    if self.content is not None or not response.has_redirect_location:
                        content = await self._read(url, response)
                        return Answer(url, response.status_code, response.headers, content)
                finally:
                    await response.aclose()
            url = linked(url, response.headers["location"])
        raise CallFailed(f"{origin(url)} redirects more than {_MOST_REDIRECTS} times.")

    def _request(self, url: httpx.URL) -> httpx.Request:
        headers = {**_HEADERS, **self.headers}
        if (secret := self.credentials) is not None:
            # A server may repeat the query in a link to another origin.
            for name in secret.query.keys() & url.params.keys():
                url = url.copy_remove_param(name)
            if origin(url) == origin(secret.url):
                headers |= secret.headers
                url = url.copy_merge_params(secret.query) if secret.query else url
        method = "GET" if self.content is None else "POST"
        return httpx.Request(method, url, headers=headers, content=self.content)

    async def _read(self, url: httpx.URL, response: httpx.Response) -> bytes:
        if not (self.most_bytes and response.is_success):
            return b""
        if response.headers.get("content-encoding", "gzip").lower() not in ("gzip", "identity"):
            raise CallFailed(f"{origin(url)} packed its answer in another way than gzip.")
        content = bytearray()
        async for chunk in response.aiter_bytes():
            content += chunk
            if len(content) > self.most_bytes:
                raise CallFailed(
                    f"The answer from {origin(url)} is larger than {self.most_bytes:,} bytes.",
                    code="answer_too_large",
                )
        return bytes(content)
