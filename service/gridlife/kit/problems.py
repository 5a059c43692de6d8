"""Turning whatever went wrong in a request into a problem response."""

import logging
import re
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from psycopg import errors as postgres
from sqlalchemy import exc
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from gridlife.kit.bodies import field_path, printable
from gridlife.kit.errors import Cause, Conflict, GridlifeError, Invalid, Problem, Unavailable
from gridlife.kit.logs import current_request_id

log = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"
_MOST_CAUSES = 100
_RETRY = {"Retry-After": "2"}


def invalid(errors: Sequence[Mapping[str, Any]], value: Any = None) -> Invalid:
    """Pydantic's errors on `value` as one error that names each field."""
    causes = [
        Cause(field=field_path(_steps(error, value)) or "body", message=_message(error))
        for error in errors[:_MOST_CAUSES]
    ]
    detail = "; ".join(f"{cause.field}: {cause.message}" for cause in causes[:3])
    if len(errors) > 3:
        detail += f"; and {len(errors) - 3} more"
    return Invalid(detail, errors=causes)


def _steps(error: Mapping[str, Any], value: Any) -> list[str | int]:
    """The error's place in the caller's JSON, without the names that Pydantic gives to unions."""
    place = list(error["loc"])
    if value is None:
        return place
    steps = []
    for position, step in enumerate(place, 1):
        if (isinstance(value, dict) and step in value) or (
            isinstance(value, list) and isinstance(step, int) and step < len(value)
        ):
            value = value[step]
            steps.append(step)
        elif position == len(place) and error["type"] == "missing":
            steps.append(step)
    return steps


def _message(error: Mapping[str, Any]) -> str:
    if error["type"] == "extra_forbidden":
        return "Unknown field. Check its spelling, or leave it out"
    return printable(error["msg"].removeprefix("Value error, "))


def _from_validation(error: RequestValidationError) -> GridlifeError:
    errors = error.errors()
    outside_body = [cause for cause in errors if cause["loc"][0] != "body"]
    shown = [cause | {"loc": cause["loc"][1:]} for cause in outside_body or errors]
    return invalid(shown, None if outside_body else error.body)


def from_database(error: exc.SQLAlchemyError | postgres.OperationalError) -> GridlifeError | None:
    """What a database error means to the caller; None where the fault is ours."""
    cause = getattr(error, "orig", error)
    if isinstance(cause, postgres.UniqueViolation):
        key = re.match(r"[^(]*\((.+?)\)=\((.*)\)", cause.diag.message_detail or "", re.DOTALL)
        fields, values = key.groups() if key else ("id", "")
        return Conflict(
            f"another record already has {fields} = {values}. Change that one, or use another.",
            code="already_exists",
            field="external_id" if "external_id" in fields else fields.split(", ")[-1],
        )
    if isinstance(cause, postgres.DeadlockDetected | postgres.LockNotAvailable):
        return Unavailable(
            "Another change holds the same records. Try again.", code="busy", headers=_RETRY
        )
    if isinstance(cause, postgres.NumericValueOutOfRange | postgres.DatetimeFieldOverflow):
        return Invalid("A number or a time in the request is out of range.")
    if isinstance(error, exc.OperationalError | exc.TimeoutError | postgres.OperationalError):
        log.warning("The database is unavailable: %s", type(cause or error).__name__)
        return Unavailable("The database is unavailable. Try again shortly.", headers=_RETRY)
    return None


def _respond(problem: Problem, headers: Mapping[str, str] | None) -> Response:
    problem = problem.model_copy(update={"request_id": current_request_id()})
    return Response(problem.model_dump_json(exclude_none=True), problem.status, headers, MEDIA_TYPE)


async def _handle(_: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        status = HTTPStatus(error.status_code)
        detail = f"{error.detail}. The routes are listed at /docs."
        problem = Problem(
            title=status.phrase, status=status, code=status.name.lower(), detail=detail
        )
        return _respond(problem, error.headers)
    known: GridlifeError | None = None
    if isinstance(error, GridlifeError):
        known = error
    elif isinstance(error, RequestValidationError):
        known = _from_validation(error)
    elif isinstance(error, ClientDisconnect):
        known = Invalid("The connection closed before the whole body had arrived.")
    elif isinstance(error, postgres.OperationalError):
        known = from_database(error)
    elif isinstance(error, exc.SQLAlchemyError) and not (known := from_database(error)):
        log.error("A query failed", exc_info=error)
    known = known or GridlifeError("Gridlife failed. The cause is in the server's log.")
    return _respond(known.problem(), known.headers)


def answer_errors_with_problems(app: FastAPI) -> None:
    for kind in (
        GridlifeError,
        RequestValidationError,
        HTTPException,
        ClientDisconnect,
        exc.SQLAlchemyError,
        postgres.OperationalError,
        Exception,
    ):
        app.add_exception_handler(kind, _handle)
