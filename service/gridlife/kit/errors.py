"""The errors that a caller can get. Each becomes an RFC 9457 problem with a stable code."""

from collections.abc import Iterable, Mapping, Sequence
from http import HTTPStatus
from typing import ClassVar

from gridlife.kit.schemas import Schema


class Cause(Schema):
    """One thing that is wrong, and where: a field of the request, or a row and column of a file."""

    message: str
    field: str | None = None
    row: int | None = None
    column: str | None = None


class Problem(Schema):
    """An error, as RFC 9457 has it."""

    type: str = "about:blank"
    title: str
    status: int
    code: str
    """Stable; programs may act on it."""
    detail: str
    """What is wrong and how to mend it."""
    errors: list[Cause] = []
    request_id: str | None = None
    """Finds the request in the logs. A job's error has none: see the job's own."""


class GridlifeError(Exception):
    """An error that the caller is told about, in a response or as a job's `error`."""

    status: ClassVar[int] = 500
    default_code: ClassVar[str] = "internal_error"

    def __init__(
        self,
        detail: str,
        *,
        code: str | None = None,
        field: str | None = None,
        errors: Sequence[Cause] = (),
        headers: Mapping[str, str] | None = None,
    ) -> None:
        self.detail = f"{field}: {detail}" if field else detail
        self.code = code or self.default_code
        self.errors = [Cause(field=field, message=detail)] if field else list(errors)
        self.headers = dict(headers or {})
        super().__init__(self.detail)

    def problem(self) -> Problem:
        return Problem(
            title=HTTPStatus(self.status).phrase,
            status=self.status,
            code=self.code,
            detail=self.detail,
            errors=self.errors,
        )


class Unauthenticated(GridlifeError):
    status = 401
    default_code = "unauthenticated"


class Forbidden(GridlifeError):
    status = 403
    default_code = "forbidden"


class NotFound(GridlifeError):
    status = 404
    default_code = "not_found"


class Conflict(GridlifeError):
    status = 409
    default_code = "conflict"


class Gone(GridlifeError):
    status = 410
    default_code = "gone"


class Outdated(GridlifeError):
    status = 412
    default_code = "precondition_failed"


class TooLarge(GridlifeError):
    status = 413
    default_code = "too_large"


class Invalid(GridlifeError):
    status = 422
    default_code = "invalid_request"


class TooManyRequests(GridlifeError):
    status = 429
    default_code = "rate_limited"


class Unavailable(GridlifeError):
    status = 503
    default_code = "unavailable"


def unknown(what: str, value: str, known: Iterable[str], *, field: str) -> Invalid:
    """A name that is not among the known ones, e.g. `unknown("material", "oak", …)`."""
    return Invalid(
        f"unknown {what} {value!r}. Known: {', '.join(sorted(known)) or 'none'}.",
        code=f"unknown_{what.replace(' ', '_')}",
        field=field,
    )
