"""One JSON object per line on standard error, from Gridlife and its libraries alike.

Modules log through the standard `logging`. What `structlog.contextvars` has bound, such as the
request id, is added to each line.
"""

import logging
import logging.config
import re
import sys
import traceback
from typing import Any
from uuid import uuid4

import structlog
from structlog.contextvars import get_contextvars
from structlog.typing import EventDict

REQUEST_ID_HEADER = "X-Request-ID"
"""The id ties a request to its log lines, and to the jobs that it starts."""
_REQUEST_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._:-]{0,127}")

_FIELDS = ("method", "route", "status", "duration_ms", "caller_id", "client", "count")
"""What a call may add through `extra`. Libraries put arguments and results there too."""

_SECRETS = (
    (re.compile(r"(?<=://)[^\s/]*@"), "***@"),
    (re.compile(r"\?[^\s?=]*=[^\s\"']*"), "?***"),
    (re.compile(r"(?i)\b(bearer |password=)[^\s\"']+"), r"\1***"),
)
_QUOTE_NO_DATA = (
    ArithmeticError,
    AttributeError,
    ImportError,
    IndexError,
    MemoryError,
    NameError,
    OSError,
    RecursionError,
)
"""The messages of other errors may quote a request or a row, so they are left out."""


def _masked(text: str) -> str:
    for pattern, mask in _SECRETS:
        text = pattern.sub(mask, text)
    return text


def _described(error: BaseException) -> dict[str, Any]:
    kind = type(error)
    found: dict[str, Any] = {"type": f"{kind.__module__}.{kind.__name__}".removeprefix("builtins.")}
    if isinstance(error, _QUOTE_NO_DATA):
        found["message"] = _masked(str(error))
    if postgres := getattr(error, "diag", None):
        names = ("sqlstate", "table_name", "column_name", "constraint_name")
        found |= {name: value for name in names if (value := getattr(postgres, name, None))}
    found["stack"] = [
        f"{frame.f_globals.get('__name__')}:{line} {frame.f_code.co_name}"
        for frame, line in traceback.walk_tb(error.__traceback__)
    ][-50:]
    return found


def _without_data(_: object, __: str, line: EventDict) -> EventDict:
    line["event"] = _masked(line["event"])
    error = line.pop("exc_info", (None, None, None))[1]
    causes: list[dict[str, Any]] = []
    while isinstance(error, BaseException) and len(causes) < 10:
        causes.append(_described(error))
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
    if causes:
        line["exception"] = causes
    return line


def json_handler() -> logging.Handler:
    # Here, because this is all that Uvicorn runs of the configuration in each process it starts.
    logging.captureWarnings(True)
    handler = logging.StreamHandler(sys.stderr)
    steps: list[structlog.typing.Processor] = [
        structlog.processors.TimeStamper("iso", utc=True),
        structlog.stdlib.add_log_level,
        structlog.stdlib.add_logger_name,
        structlog.processors.CallsiteParameterAdder(
            [structlog.processors.CallsiteParameter.PROCESS]
        ),
        structlog.contextvars.merge_contextvars,
        structlog.stdlib.ExtraAdder(_FIELDS),
        _without_data,
    ]
    handler.setFormatter(
        structlog.stdlib.ProcessorFormatter(
            structlog.processors.JSONRenderer(), foreign_pre_chain=steps
        )
    )
    return handler


CONFIGURATION: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"json": {"()": "gridlife.kit.logs.json_handler"}},
    "root": {"level": "INFO", "handlers": ["json"]},
    # These would repeat, for each message and with no request id, what a job's own lines say.
    "loggers": {
        name: {"level": "WARNING"}
        for name in ("celery.app.trace", "celery.worker.strategy", "alembic")
    },
}


def configure(**_: object) -> None:
    logging.config.dictConfig(CONFIGURATION)


def request_id_or_new(given: str | None) -> str:
    return given if given and _REQUEST_ID.fullmatch(given) else str(uuid4())


def current_request_id() -> str:
    """That of the request or job under way. Work that no request began gets a new one."""
    return request_id_or_new(get_contextvars().get("request_id"))
