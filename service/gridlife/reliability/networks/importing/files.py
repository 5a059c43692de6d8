"""The tables in a workbook or zip archive, and a draft that remembers where each row came from."""

import shutil
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from gridlife.core.jobs.kinds import Progress
from gridlife.kit.errors import Invalid, TooLarge
from gridlife.kit.schemas import Notice
from gridlife.kit.tabular import Column, TableOptions, open_table, sniff
from gridlife.kit.tabular.sources import unreadable
from gridlife.kit.tabular.unpacking import UNPACKED_LIMIT
from gridlife.kit.tabular.worksheets import worksheets
from gridlife.reliability.networks.importing.schemas import NetworkRowError
from gridlife.reliability.networks.notices import notice
from gridlife.reliability.networks.schemas import MOST_ELEMENTS

MOST_FILES = 100
MOST_ERRORS = 10_000
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)


@dataclass(frozen=True)
class Part:
    """A file or a sheet."""

    name: str
    path: Path
    sheet: str | None = None

    @property
    def stem(self) -> str:
        return self.sheet or PurePosixPath(self.name).stem


def _unpacked(archive: zipfile.ZipFile, folder: Path) -> list[Part]:
    named = [(PurePosixPath(m.filename.replace("\\", "/")), m) for m in archive.infolist()]
    files = [(path, m) for path, m in named if not m.is_dir() and not path.name.startswith(".")]
    if len(files) > MOST_FILES or sum(m.file_size for _, m in files) > UNPACKED_LIMIT:
        raise TooLarge(f"The archive has over {MOST_FILES} files, or unpacks to over 200 MB.")
    parts = []
    for number, (path, member) in enumerate(files):
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise unreadable("a zip archive packed in an unusual way")
        parts.append(Part(str(path), folder / str(number)))
        with archive.open(member) as packed, parts[-1].path.open("wb") as file:
            shutil.copyfileobj(packed, file)
    return parts


def parts_of(path: Path, folder: Path) -> list[Part]:
    """An archive's files, unpacked into `folder`, or a workbook's sheets. None in a text file."""
    if sniff(path) != "xlsx":
        return []
    try:
        with zipfile.ZipFile(path) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                return _unpacked(archive, folder)
    except _DAMAGE:
        raise unreadable("a damaged archive, or one with a password") from None
    with worksheets(path, None) as sheets:
        return [Part(sheet.name, path, sheet.name) for sheet in sheets]


@dataclass(frozen=True)
class Entry:
    """A row's values that are not empty, and where it stands."""

    table: str
    row: int
    values: dict[str, Any]
    headings: dict[str, str]


@dataclass
class Draft:
    options: TableOptions
    progress: Progress
    content: dict[str, Any] = field(default_factory=dict)
    origins: dict[str, list[Entry]] = field(default_factory=dict)
    """For each list of the content that the file gave, the row of each element."""
    rows: int = 0
    bad_rows: set[tuple[str, int]] = field(default_factory=set)
    errors: list[NetworkRowError] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    assumptions: list[Notice] = field(default_factory=list)

    def read(self, part: Part, columns: Sequence[Column], *, quiet: bool = False) -> list[Entry]:
        """The good rows. Unless `quiet`, columns that are not read give a warning."""
        options = self.options.model_copy(update={"sheet": part.sheet or self.options.sheet})
        entries: list[Entry] = []
        try:
            with open_table(part.path, columns, options) as table:
                headings = {column.name: table.heading(column.name) for column in columns}
                for count, row in enumerate(table.rows(lambda _: self.progress(0.1)), start=1):
                    if count > MOST_ELEMENTS:
                        raise Invalid(f"The table has over {MOST_ELEMENTS:,} rows.")
                    self.rows += 1
                    values = {k: value for k, value in row.values.items() if value is not None}
                    entry = Entry(part.name, row.number, values, headings)
                    for error in row.errors:
                        self.refuse(entry, error.column, error.message)
                    if not row.errors:
                        entries.append(entry)
                self.warnings += table.warnings
                if table.unknown and not quiet:
                    self.warnings.append(notice("columns_not_read", table.unknown, table=part.name))
        except Invalid as error:
            raise Invalid(f"{part.name}: {error.detail}", code=error.code) from None
        return entries

    def put(self, name: str, elements: Sequence[tuple[Entry, Any]]) -> None:
        self.origins[name] = [entry for entry, _ in elements]
        self.content[name] = [element for _, element in elements]

    def refuse(self, entry: Entry, name: str | None, message: str) -> None:
        self.bad_rows.add((entry.table, entry.row))
        if len(self.errors) < MOST_ERRORS:
            column = entry.headings.get(name, name) if name else None
            self.errors.append(
                NetworkRowError(table=entry.table, row=entry.row, column=column, message=message)
            )

    def refuse_element(self, part: str, index: int | None, name: str, message: str) -> None:
        if part in self.origins and index is not None:
            self.refuse(self.origins[part][index], name, message)
        else:
            self.refuse(Entry(part, 0, {}, {}), name, message)
