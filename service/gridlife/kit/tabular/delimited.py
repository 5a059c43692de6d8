"""Text files: their encoding and their separator."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import charset_normalizer

from gridlife.kit.errors import Cause, Invalid
from gridlife.kit.tabular.options import SEPARATORS, DecimalMark, TableOptions
from gridlife.kit.tabular.sources import marked_encoding
from gridlife.kit.tabular.vocabulary import quoted
from gridlife.kit.tabular.writing import unguarded

_PIECE = 4 * 2**20
_NORDIC_IN_UTF_8 = re.compile(rb"\xc3[\x84-\x86\x96\x98\xa4-\xa6\xa9\xb6\xb8]")
# What the letters of DOS, Mac and other alphabets' code pages look like in Windows-1252.
_NOT_WESTERN = re.compile(
    r"[†›Œ¿¯](?:(?<=[A-Za-z].)|(?=[a-z]))|[‘¾„”³¹¥£](?<=[A-Za-z].)(?=[a-z])|[À-ÿ]{4}"
    r"|[¡-¿]{2}(?<=[A-Za-z]..)(?=[a-z])"
)

csv.field_size_limit(_PIECE)


def _pieces(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from iter(partial(file.read, _PIECE), b"")


def _fault_in(path: Path, encoding: str, odd: re.Pattern[str] | None = None) -> int | None:
    """The first line that cannot be in this encoding."""
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    try:
        for piece in _pieces(path):
            if len(piece) == _PIECE and b"\n" not in piece and b"\r" not in piece:
                raise Invalid(f"Line {line} is over 4 MB long.", code="unreadable_file")
            text = decoder.decode(piece)
            if odd and (found := odd.search(text)):
                return line + text.count("\n", 0, found.start())
            line += text.count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object.count(b"\n", 0, error.start)
    except UnicodeError:
        return line
    return None


def encoding_of(path: Path, stated: str | None) -> str:
    start = next(_pieces(path), b"")
    if known := marked_encoding(start[:4096]) or stated:
        if line := _fault_in(path, known):
            raise _wrong_encoding(f"Line {line} is not {known}, which the file is said to be.")
        return known
    if not (line := _fault_in(path, "utf-8")):
        return "utf-8"
    if any(_NORDIC_IN_UTF_8.search(piece) for piece in _pieces(path)):
        raise _wrong_encoding(
            f"The file mixes encodings: line {line} is not UTF-8, but others are."
        )
    if not (line := _fault_in(path, "cp1252", _NOT_WESTERN)):
        return "cp1252"
    sample = b"\n".join(re.findall(rb"[A-Za-z]{0,20}[\x80-\xff][\w\x80-\xff]{0,20}", start)[:500])
    word = sample.partition(b"\n")[0]
    guess = charset_normalizer.from_bytes(start[:100_000]).best()
    readings = ", ".join(
        f"{quoted(word.decode(encoding, 'replace'))} with encoding={encoding}"
        for encoding in dict.fromkeys(
            ["cp865", "mac-roman", "cp1252", *([guess.encoding] if guess else [])]
        )
    )
    raise _wrong_encoding(
        f"The file is not UTF-8, and line {line} does not read as Windows-1252."
        + (f" One word reads {readings}." if word else "")
    )


def _wrong_encoding(cause: str) -> Invalid:
    return Invalid(
        f"{cause} Save it as CSV in UTF-8, or state its `encoding`.", code="unknown_encoding"
    )


class Delimited:
    def __init__(self, path: Path, encoding: str, separator: str) -> None:
        self.name = separator
        # Whoever separates with commas does not also write decimal commas, unless the cells say so.
        self.usual_mark: DecimalMark | None = "point" if separator == "," else None
        self.trim: Callable[[str], str] = unguarded
        self._path = path
        self._encoding = encoding

    def rows(self, progress: Callable[[float], None] | None = None) -> Iterator[list[Any]]:
        size, number = self._path.stat().st_size, 0
        with (
            self._path.open("rb") as raw,
            io.TextIOWrapper(raw, self._encoding, newline="") as file,
        ):
            reader = csv.reader(file, delimiter=self.name, skipinitialspace=True, strict=True)
            try:
                for number, cells in enumerate(reader, start=1):
                    if progress and not number % 2000:
                        progress(raw.tell() / size)
                    yield cells
            except csv.Error:
                message = (
                    "has a quotation mark that is not closed, or text after a closing one. Put "
                    'the whole cell in quotation marks, and write one inside it as "".'
                )
                raise Invalid(
                    f"Row {number + 1} {message}",
                    code="unreadable_file",
                    errors=[Cause(row=number + 1, message=message)],
                ) from None


def splittings(path: Path, options: TableOptions) -> list[Delimited]:
    """The file, split at each separator that it may have."""
    encoding = encoding_of(path, options.encoding)
    separators = [SEPARATORS[options.separator]] if options.separator else SEPARATORS.values()
    return [Delimited(path, encoding, separator) for separator in separators]
