"""Reading a request's body within its limit, and refusing what Postgres cannot store."""

import json
import re
from collections.abc import AsyncIterator, Iterator, Sequence
from contextlib import suppress
from typing import Any

from pydantic_core import PydanticSerializationError, to_json
from starlette.requests import Request

from gridlife.kit.errors import Invalid, TooLarge

MEGABYTE = 1024 * 1024
JSON_LIMIT = 32 * MEGABYTE
# Once parsed, the three bytes of `{},` take seventy.
MOST_CONTAINERS = 2_000_000
MOST_VALUES = 12_000_000
DEEPEST = 100
SMALLEST = 1e-100

_SUSPECT_ESCAPE = re.compile(rb"\\u(?:0000|[dD][89a-fA-F])")
# One pattern for both letters would search much more slowly.
_SMALL_EXPONENTS = [re.compile(letter + rb"-0*(?:[89]\d|[1-9]\d\d)") for letter in (b"e", b"E")]
_BRACES_AS_BRACKETS = bytes.maketrans(b"{}", b"[]")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'{}[]"'))
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


async def limited(request: Request, limit: int) -> AsyncIterator[bytes]:
    """The body's chunks. A stated length over the limit is refused before any is read."""
    refusal = TooLarge(f"The body is over the limit of {limit // MEGABYTE} MB. Send less.")
    if int(request.headers.get("content-length", 0)) > limit:
        raise refusal
    size = 0
    async for chunk in request.stream():
        size += len(chunk)
        if size > limit:
            raise refusal
        yield chunk


def parse_json(body: bytes, *, check_text: bool = True) -> Any:
    if body.count(b"{") + body.count(b"[") > MOST_CONTAINERS or body.count(b",") >= MOST_VALUES:
        raise TooLarge(
            f"The JSON is over the limit of {MOST_CONTAINERS:,} objects and lists, or of "
            f"{MOST_VALUES:,} values. Send less."
        )
    try:
        tiny = b"0" * 20 in body or any(sign.search(body) for sign in _SMALL_EXPONENTS)
        value = json.loads(body.decode("utf-8-sig"), parse_float=zero_if_tiny if tiny else None)
        if check_text and _too_deep(body):
            raise RecursionError
        if check_text and _SUSPECT_ESCAPE.search(body):
            refuse_unstorable_text(value)
    except RecursionError:
        detail = f"The JSON is nested too deeply. The limit is {DEEPEST} levels."
        raise Invalid(detail, code="invalid_json") from None
    except ValueError as error:
        raise Invalid(f"The body is not JSON in UTF-8: {error}.", code="invalid_json") from None
    return value


def zero_if_tiny(written: str | float) -> float:
    """No measurement is this small, and what is divided by it would overflow."""
    number = float(written)
    return 0.0 if abs(number) < SMALLEST else number


def _too_deep(valid_json: bytes) -> bool:
    """Python parses deeper JSON than it can copy or write. This is quicker than a walk."""
    marks = valid_json.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = marks.translate(_BRACES_AS_BRACKETS, _NOT_STRUCTURE).replace(b'""', b"")
    brackets = b"".join(marks.split(b'"')[::2])
    for _ in range(DEEPEST):
        brackets = brackets.replace(b"[]", b"")
    return bool(brackets)


def field_path(steps: Sequence[str | int]) -> str:
    """`("a", 0, "b")` as `a[0].b`."""
    path = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps)
    return printable(path.removeprefix("."))


def printable(text: str) -> str:
    return _UNSTORABLE.sub("\ufffd", text)


def refuse_unstorable_text(value: Any) -> None:
    with suppress(PydanticSerializationError):  # Which is what half a surrogate pair gives.
        if b"\\u0000" not in to_json(value):
            return
    for steps, text in _texts(value, ()):
        if _UNSTORABLE.search(text):
            raise Invalid(
                "holds a NUL character or half a surrogate pair. Remove it.",
                field=field_path(steps) or "body",
            )


def _texts(value: Any, steps: tuple[str | int, ...]) -> Iterator[tuple[Sequence[str | int], str]]:
    if isinstance(value, str):
        yield steps, value
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield (*steps, key), key
            yield from _texts(inner, (*steps, key))
    elif isinstance(value, list):
        for index, inner in enumerate(value):
            yield from _texts(inner, (*steps, index))
