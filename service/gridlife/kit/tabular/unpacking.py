"""Knowing what a workbook unpacks to before a reader without limits opens it."""

import re
import zipfile
from copy import copy
from functools import partial

from gridlife.kit.bodies import MEGABYTE
from gridlife.kit.errors import TooLarge

UNPACKED_LIMIT = 200 * MEGABYTE
_LONG_TEXT = 100
# Calamine sets memory aside for as many texts as are claimed. No real sheet has ten million.
_ABSURD_COUNT = re.compile(rb"""uniqueCount\s*=\s*["']\+?0*[1-9]\d{7}""")
_ENDS_TEXT = re.compile(rb"</(?:\w+:)?si\s*>|<(?:\w+:)?si\s*/>")
_SHARED = re.compile(rb"""t\s*=\s*["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d{1,9})<""")


def refuse_over_limit(size: int) -> None:
    if size > UNPACKED_LIMIT:
        raise TooLarge(
            f"The workbook unpacks to over {UNPACKED_LIMIT // MEGABYTE} MB. Split it, or save it "
            "as CSV."
        )


def check_sizes(archive: zipfile.ZipFile) -> None:
    """The stated sizes must be within the limit, and true."""
    refuse_over_limit(sum(member.file_size for member in archive.infolist()))
    for member in archive.infolist():
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile  # Python unpacks the other kinds without a bound.
        # Python stops at the stated size, where the checksum may well fit. Calamine reads on.
        longer = copy(member)
        longer.file_size += 1
        with archive.open(longer) as file:
            if sum(map(len, iter(partial(file.read, MEGABYTE), b""))) != member.file_size:
                raise zipfile.BadZipFile


class SharedTexts:
    """A workbook stores a text once, but Calamine copies it into every cell that shows it."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._long: dict[int, int] = {}
        for member in archive.infolist():
            if member.filename.lower().endswith("sharedstrings.xml"):
                xml, start = archive.read(member), 0
                if _ABSURD_COUNT.search(xml):
                    raise zipfile.BadZipFile
                for number, end in enumerate(_ENDS_TEXT.finditer(xml)):
                    # The first is measured from its own tag, and not from the file's heading.
                    size = end.start() - (start or xml.rfind(b"si>", 0, end.start()))
                    if size > _LONG_TEXT:
                        self._long[number] = size
                    start = end.end()

    def size_in(self, xml: bytes) -> int:
        """The bytes that the long texts in these rows take."""
        if not self._long:
            return 0
        return sum(self._long.get(int(number), 0) for number in _SHARED.findall(xml))
