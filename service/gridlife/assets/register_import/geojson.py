"""Streaming the features of a GeoJSON file, or the rows of a JSON list."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import ijson

from gridlife.core.jobs.kinds import Progress
from gridlife.kit.errors import Invalid


def _unreadable(cause: str) -> Invalid:
    return Invalid(f"The file cannot be read as GeoJSON: {cause}", code="unreadable_file")


class _AsUtf8:
    def __init__(self, text: IO[str]) -> None:
        self._text = text

    def read(self, size: int) -> bytes:
        return self._text.read(size // 4).encode()


class JsonFile:
    def __init__(self, path: Path, encoding: str | None) -> None:
        self._path = path
        with path.open("rb") as file:
            start = file.read(2)
        marked = start in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        self._encoding = "utf-16" if marked else encoding or "utf-8-sig"

    @contextmanager
    def _opened(self) -> Iterator[tuple[IO[bytes], _AsUtf8]]:
        try:
            with self._path.open("rb") as file:
                yield file, _AsUtf8(io.TextIOWrapper(file, self._encoding))
        except UnicodeError:
            raise _unreadable("it is not UTF-8. State its `encoding`, such as cp1252.") from None
        except ijson.JSONError as error:
            cause = error.args[0] if error.args else "it ends too soon"
            cause = cause.decode(errors="replace") if isinstance(cause, bytes) else str(cause)
            raise _unreadable(f"{cause.splitlines()[0].rstrip('.')}.") from None

    def outline(self) -> tuple[str, int | None]:
        """Where the records are, for `records`, and the EPSG code that the file names."""
        where, system = None, None
        with self._opened() as (_, text):
            for prefix, event, value in ijson.parse(text, use_float=True):
                if len(prefix) > 200:
                    if prefix.count(".") > 40:
                        raise _unreadable("it is nested too deeply.")
                elif event == "start_array" and prefix in ("", "features"):
                    where = f"{prefix}.item".lstrip(".")
                elif prefix == "type" and value == "Feature":
                    where = ""
                elif prefix in ("crs.properties.name", "crs.properties.code"):
                    system = str(value)
        if where is None:
            raise _unreadable("it is no FeatureCollection with a list of `features`.")
        if system is None or system.upper().endswith("CRS84"):
            return where, None
        if code := re.search(r"(?<!\d)\d{4,6}$", system):
            return where, int(code[0])
        raise _unreadable(f"its coordinate system {system[:80]!r} has no EPSG code.")

    def records(self, where: str, progress: Progress) -> Iterator[Any]:
        size = self._path.stat().st_size
        with self._opened() as (file, text):
            for number, record in enumerate(ijson.items(text, where, use_float=True)):
                if number % 1_000 == 0:
                    progress(file.tell() / size)
                yield record
