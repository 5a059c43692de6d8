"""Runs the requests that a page of the docs shows, and checks the answers that it shows."""

import json
import re
from decimal import Decimal
from string import Template

from tests.support.http import finish
from tests.support.paths import ROOT

DOCS = ROOT / "docs"


def exchanges(text):
    """The `http` blocks: a request, then an answer from its `HTTP/1.1` line."""
    return re.findall(r"```http\n(.*?)```", text, re.DOTALL)


def _split(message):
    head, _, body = message.strip().partition("\n\n")
    first, *headers = head.splitlines()
    return first, dict(header.split(": ") for header in headers), body


def match(shown, actual, values):
    """What is shown is part of the answer.

    A `$NAME` takes its value where it first occurs. A number with decimals is the answer's,
    rounded to them. A list that ends in "…" is the start of the answer's.
    """
    if isinstance(shown, dict):
        for name, part in shown.items():
            match(part, actual[name], values)
    elif isinstance(shown, list):
        if shown[-1:] == ["…"]:
            shown, actual = shown[:-1], actual[: len(shown) - 1]
        for part, item in zip(shown, actual, strict=True):
            match(part, item, values)
    elif isinstance(shown, str) and shown.startswith("$"):
        assert actual == values.setdefault(shown[1:], actual)
    elif isinstance(shown, Decimal):
        assert Decimal(actual).quantize(shown) == shown, f"{actual} is shown as {shown}"
    else:
        assert actual == shown


def play(client, exchange, values, files=None):
    """Sends the request and checks the answer. A body `< NAME` stands for `files[NAME]`.

    A job that the request starts is waited for.
    """
    request, answer = exchange.split("\nHTTP/1.1 ")
    first, headers, body = _split(Template(request).substitute(values))
    content = files[body[2:]] if body.startswith("< ") else body
    response = client.request(*first.split(), headers=headers, content=content)

    status, headers, body = _split(answer)
    assert response.status_code == int(status), f"{first}: {response.text}"
    match(headers, response.headers, values)
    if body:
        quoted = re.sub(r'(?<!")\$\w+|…(?=\s*])', r'"\g<0>"', body)
        match(json.loads(quoted, parse_float=Decimal), response.json(), values)
    if response.status_code == 202:
        job = finish(client, response.json())
        assert job["status"] == "succeeded", job
    return response
