"""The requests in docs/tablet.md give the answers that it shows."""

import hashlib
import json
import re
import uuid
from datetime import UTC, datetime
from pathlib import Path
from string import Template

from tests.support.grid import make_component, make_line, make_pylon
from tests.support.http import ok

GUIDE = Path(__file__).parents[2] / "docs" / "tablet.md"
CHOSEN_BY_THE_DEVICE = ["OBSERVATION", "SECOND", "THIRD", "CORRECTION", "PHOTO", "DEVIATION"]


def split(message):
    head, _, body = message.strip().partition("\n\n")
    first, *headers = head.splitlines()
    return first, dict(header.split(": ") for header in headers), body


def match(shown, actual, values):
    """What is shown is part of the answer. A `$NAME` takes its value where it first occurs."""
    if isinstance(shown, dict):
        for name, part in shown.items():
            match(part, actual[name], values)
    elif isinstance(shown, list):
        for part, item in zip(shown, actual, strict=True):
            match(part, item, values)
    elif isinstance(shown, str) and shown.startswith("$"):
        assert actual == values.setdefault(shown[1:], actual)
    else:
        assert actual == shown


def test_the_guide_is_true(api, stack, inspector_key, jpeg):
    line = make_line(api)
    for sequence in (1, 2):
        make_component(api, make_pylon(api, line, sequence=sequence))
    assignment = {"kind": "survey", "line_ids": [line["id"]], "due_on": "2100-01-01"}
    ok(api.post("/v1/assignments", json=assignment | {"inspector": inspector_key["name"]}))
    tablet = stack.client(inspector_key["key"])
    now = datetime.now(UTC).isoformat()
    values = {name: str(uuid.uuid4()) for name in CHOSEN_BY_THE_DEVICE}
    values |= {"NOW": now, "SEEN_AT": now, "SHA256": hashlib.sha256(jpeg).hexdigest()}

    exchanges = re.findall(r"```http\n(.*?)```", GUIDE.read_text(), re.DOTALL)
    assert len(exchanges) >= 12
    for exchange in exchanges:
        request, answer = exchange.split("\nHTTP/1.1 ")
        first, headers, body = split(Template(request).substitute(values))
        content = jpeg if body == "< pole.jpg" else body
        response = tablet.request(*first.split(), headers=headers, content=content)

        status, headers, body = split(answer)
        assert response.status_code == int(status), f"{first}: {response.text}"
        match(headers, response.headers, values)
        if body:
            shown = json.loads(re.sub(r'(?<!")\$\w+', r'"\g<0>"', body))
            match(shown, response.json(), values)
