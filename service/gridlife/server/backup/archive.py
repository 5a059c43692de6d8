"""The file: a zip archive of a manifest and each table in Postgres's COPY text format."""

import json
import lzma
import os
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from packaging.version import Version
from pydantic import AwareDatetime, BaseModel

from gridlife import __version__
from gridlife.kit.errors import GridlifeError
from gridlife.kit.migrations import revisions

FORMAT = 1
MANIFEST = "manifest.json"
CHUNK_BYTES = 1 << 20

# All the ways in which zipfile and the manifest's readers answer to bytes that make no sense.
_UNREADABLE = (
    BadZipFile,
    EOFError,
    KeyError,
    OSError,
    RuntimeError,
    TypeError,
    ValueError,
    lzma.LZMAError,
    zlib.error,
)


class BackupError(GridlifeError):
    """A backup or a restore cannot be made."""


class SavedTable(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: int = FORMAT
    release: str
    revision: str
    """The last migration that the database had."""
    taken_at: AwareDatetime
    tables: dict[str, SavedTable]
    sequences: dict[str, int]


@dataclass(frozen=True)
class Archive:
    manifest: Manifest
    files: ZipFile

    def content(self, table: str) -> Iterator[bytes]:
        with self.files.open(member(table)) as file:
            while chunk := file.read(CHUNK_BYTES):
                yield chunk


def member(table: str) -> str:
    return f"tables/{table}.tsv"


@contextmanager
def writing(path: Path) -> Iterator[ZipFile]:
    """An archive that only its owner can read, and that takes `path` once it is whole on disk."""
    path = path.resolve()
    if path.exists() and not path.is_file():
        raise BackupError(f"{path} is not a regular file.")
    try:
        handle, name = tempfile.mkstemp(dir=path.parent, prefix=".gridlife-", suffix=".partial")
        try:
            with os.fdopen(handle, "wb") as file:
                with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as files:
                    yield files
                file.flush()
                os.fsync(handle)
            Path(name).replace(path)
        finally:
            Path(name).unlink(missing_ok=True)
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
    except OSError as error:
        raise BackupError(f"Cannot write {path}: {error.strerror}.") from None


@contextmanager
def reading(path: Path) -> Iterator[Archive]:
    """The archive, once all its checksums agree and this release can restore it."""
    with path.open("rb") as file:
        try:
            files = ZipFile(file)
            archive = Archive(_manifest(path, files), files)
            for table in archive.manifest.tables:
                for _ in archive.content(table):
                    pass
        except _UNREADABLE:
            raise BackupError(f"{path} is damaged, or is not a Gridlife backup.") from None
        yield archive


def _manifest(path: Path, files: ZipFile) -> Manifest:
    with files.open(MANIFEST) as file:
        given = json.loads(file.read(16 * CHUNK_BYTES))
    if (
        given["format"] > FORMAT
        or Version(given["release"]) > Version(__version__)
        or given["revision"] not in revisions()
    ):
        raise BackupError(
            f"{path} is from a later Gridlife (release {given['release']}, migration "
            f"{given['revision']}) than this one ({__version__}). Upgrade Gridlife, then restore."
        )
    return Manifest.model_validate(given)
