"""The file that an import was given, stored with its job."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO
from uuid import UUID

from sqlalchemy import insert, select
from sqlalchemy.orm import Session

from gridlife.jobs.tables import FileChunk
from gridlife.kit.bodies import MEGABYTE

IMPORT_LIMIT = 200 * MEGABYTE


def store(session: Session, job_id: UUID, file: IO[bytes]) -> None:
    for number, content in enumerate(iter(partial(file.read, 4 * MEGABYTE), b"")):
        chunk = {"job_id": job_id, "number": number, "content": zlib.compress(content, 1)}
        session.execute(insert(FileChunk), chunk)


@contextmanager
def on_disk(session: Session, job_id: UUID) -> Iterator[Path]:
    with TemporaryDirectory(prefix="gridlife-import-") as directory:
        path = Path(directory, "upload")
        with path.open("wb") as file:
            for number in count():
                chunk = select(FileChunk.content).filter_by(job_id=job_id, number=number)
                if (content := session.scalar(chunk)) is None:
                    break
                file.write(zlib.decompress(content))
        yield path
