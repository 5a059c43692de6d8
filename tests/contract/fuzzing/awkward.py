"""Values that programs trip over, chosen by what a field says it takes."""

import base64
import json
import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Raw:
    """JSON text that Python would not write."""

    text: str


def as_json(value):
    raws = []

    def mark(raw):
        raws.append(raw.text)
        return "<raw>"

    text = json.dumps(value, default=mark)
    for raw in raws:
        text = text.replace('"<raw>"', raw, 1)
    return text


def nested(depth):
    return Raw('{"a":[' * depth + "]}" * depth)


NEVER_VALID = [
    *("a\x00b", "\ud800", {"\x00": 1}, {"\udfff": 1}, None, True, [], {}),
    *(nested(150), nested(400), nested(50_000)),
    *(Raw("NaN"), Raw("-Infinity"), Raw("1e999"), Raw("9" * 400), Raw("9" * 5000)),
]
_TEXTS = ["", "%_\\'\"{0}<b>\r\n\x1b\uffff\u202e"]
_FORMATS = {
    "uuid": ["ffffffff-ffff-ffff-ffff-ffffffffffff"],
    "date": ["0001-01-01", "1800-01-01", "2200-12-31", "9999-12-31"],
    "date-time": [
        *("0001-01-01T00:00:00+23:59", "1800-01-01T00:00:00+23:59"),
        *("2200-12-31T23:59:59.999999-23:59", "9999-12-31T23:59:59-23:59"),
    ],
}


def at_the_edge(form):
    """The most extreme values that the schema lets through, which therefore reach the code."""
    if "enum" in form or "const" in form:
        return form.get("enum", [])[-1:]
    match form.get("type"):
        case "integer":
            low = form.get("minimum", form.get("exclusiveMinimum", -(2**63) - 2) + 1)
            high = form.get("maximum", form.get("exclusiveMaximum", 10**30) - 1)
            return [int(n) for n in {low, high, 0, 2**31} if low <= n <= high]
        case "number":
            low = form.get("minimum", math.nextafter(form.get("exclusiveMinimum", -math.inf), 1e9))
            high = form.get("maximum", math.nextafter(form.get("exclusiveMaximum", math.inf), -1e9))
            return [n for n in {low, high, 0, 5e-324, 1e-100} if low <= n <= high]
        case "string":
            longest = "\U0001d11e" * min(form.get("maxLength", 3000), 3000)
            return _FORMATS.get(form.get("format")) or [*_TEXTS, longest]
        case "boolean":
            return [True, False]
        case "array":
            return [] if form.get("minItems") else [[]]
        case "object":
            return [] if form.get("required") else [{}]
    return [1e308, 10**30, nested(4)]


IN_ADDRESS = [b"a\x00b", b"\xed\xa0\x80", b"\xff", b"nan", b"1e999", b"9" * 5000, b"-1", b"[" * 900]
IN_HEADER = [b"", b"\xff\xfe", b'W/"', b'"%s"' % (b"9" * 5000), b'"\xb2"', b"*"]

_IN_CURSOR = [
    *("\x00", "\ud800", 2**63, -(10**30), 1e308, Raw("NaN"), None, nested(300)),
    *_FORMATS["date"][::3],
    *_FORMATS["date-time"][::3],
    "0001-01-01T00:00:00",
]


def cursors(real):
    """A list's own cursor with each of its values spoilt, or a cursor of one spoilt value."""
    try:
        values = json.loads(base64.urlsafe_b64decode(real + "==")) if real else [None]
    except ValueError:
        values = [None]
    return [
        base64.urlsafe_b64encode(as_json([*values[:at], value, *values[at + 1 :]]).encode())
        for at in range(len(values))
        for value in _IN_CURSOR
    ]
