"""The id that ties a request to its log lines, and to the jobs that it starts."""

import re
from uuid import uuid4

from structlog.contextvars import get_contextvars

HEADER = "X-Request-ID"
_WELL_FORMED = re.compile(r"[A-Za-z0-9][A-Za-z0-9._:-]{0,127}")


def given_or_new(given: str | None) -> str:
    return given if given and _WELL_FORMED.fullmatch(given) else str(uuid4())


def current() -> str:
    """That of the request or job under way. Work that no request began gets a new one."""
    return given_or_new(get_contextvars().get("request_id"))
