"""Telling what a file is from its bytes, and what the table reader needs from any format."""

import codecs
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Literal, Protocol

from gridlife.kit.errors import Invalid
from gridlife.kit.tabular.options import DecimalMark

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one with a password",
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "packed with gzip",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"SQLite format": "a database, such as a GeoPackage",
}
_CONTROLS = frozenset(map(chr, [*range(9), *range(14, 26)]))


class Source(Protocol):
    """A grid of cells: one worksheet, or a text file split at one separator."""

    name: str
    usual_mark: DecimalMark | None
    trim: Callable[[str], str]

    def rows(self, progress: Callable[[float], None] | None = None) -> Iterator[list[Any]]:
        """Every row from the first, the empty ones too."""


def unreadable(what: str) -> Invalid:
    return Invalid(
        f"The file is {what}. Save the table as xlsx or as CSV in UTF-8, and send that file as "
        "the request's body.",
        code="unreadable_file",
    )


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def sniff(path: Path) -> Literal["xlsx", "json", "text"]:
    """Refuses a file that is none of these."""
    with path.open("rb") as file:
        start = file.read(4096)
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "xlsx"
    for signature, what in _OTHER_FORMATS.items():
        if start.startswith(signature):
            raise unreadable(what)
    text = start.decode(marked_encoding(start) or "latin-1", "replace").lstrip()
    if not text and len(start) < 4096:
        raise Invalid("The file is empty. Send it as the request's body.", code="empty_file")
    if sum(character in _CONTROLS for character in text) > max(2, len(text) / 50):
        raise unreadable("binary, not a table")
    if text[:14].lower().startswith(("<?xml", "<html", "<!doctype", "<table")):
        raise unreadable("HTML or XML")
    if text.startswith("--") and "content-disposition: form-data" in text.lower():
        raise unreadable("wrapped in a form (with curl, use --data-binary @FILE, not -F)")
    is_json = text[:1] in ("{", "[") and text[1:].lstrip()[:1] in ('"', "{", "[", "]", "}")
    return "json" if is_json else "text"
