"""The file that an import was given, stored with its job."""

import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import IO
from uuid import UUID

from sqlalchemy import insert, select
from sqlalchemy.orm import Session

from gridlife.core.jobs.tables import FileChunk
from gridlife.kit.bodies import MEGABYTE

IMPORT_LIMIT = 200 * MEGABYTE


def store(session: Session, job_id: UUID, file: IO[bytes]) -> None:
    for number, content in enumerate(iter(partial(file.read, 4 * MEGABYTE), b"")):
        chunk = {"job_id": job_id, "number": number, "content": zlib.compress(content, 1)}
        session.execute(insert(FileChunk), chunk)


@contextmanager
def _scratch_file() -> Iterator[Path]:
    """On Linux the file has no name, so that a killed worker leaves no grid data on its disk."""
    if (open_files := Path(f"/proc/{os.getpid()}/fd")).is_dir():
        with TemporaryFile() as file:
            yield open_files / str(file.fileno())
    else:
        with TemporaryDirectory(prefix="gridlife-import-") as directory:
            yield Path(directory, "upload")


@contextmanager
def on_disk(session: Session, job_id: UUID) -> Iterator[Path]:
    with _scratch_file() as path:
        with path.open("wb") as file:
            for number in count():
                chunk = select(FileChunk.content).filter_by(job_id=job_id, number=number)
                if (content := session.scalar(chunk)) is None:
                    break
                file.write(zlib.decompress(content))
        yield path
