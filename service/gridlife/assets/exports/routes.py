from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from tempfile import TemporaryFile
from typing import Annotated

from fastapi import Query, Response
from fastapi.responses import StreamingResponse
from sqlalchemy.orm import Session

from gridlife.assets.exports import observations, register
from gridlife.assets.exports.formats import CSV, GEOJSON, XLSX, as_csv, as_geojson, as_xlsx
from gridlife.assets.register.filters import ComponentFilter
from gridlife.kit.bodies import MEGABYTE
from gridlife.kit.database import read_one_snapshot
from gridlife.kit.responses import file_content
from gridlife.kit.roles import READERS
from gridlife.kit.routing import Db, Routes

routes = Routes("Exports")

Assets = Annotated[ComponentFilter, Query()]
Observations = Annotated[observations.ObservationFilter, Query()]


def download(db: Session, content: Iterable[bytes], name: str, media_type: str) -> Response:
    """The file is written whole first: a slow client holds no transaction, and a failure is an
    error rather than a short file. `content` must not have started to read the database.
    """
    read_one_snapshot(db)
    with ExitStack() as held:
        file = held.enter_context(TemporaryFile())
        file.writelines(content)
        headers = {
            "Content-Disposition": f'attachment; filename="{name}"',
            "Content-Length": str(file.tell()),
        }
        file.seek(0)
        held.pop_all()

    def chunks() -> Iterator[bytes]:
        with file:
            yield from iter(partial(file.read, MEGABYTE), b"")

    return StreamingResponse(chunks(), headers=headers, media_type=media_type)


@routes.get("/exports/register.csv", READERS, **file_content(CSV))
def export_register_csv(query: Assets, db: Db) -> Response:
    """The register with its grades, as `imports/register` reads it. `status=all` adds history."""
    return download(db, as_csv(register.COLUMNS, register.rows(db, query)), "register.csv", CSV)


@routes.get("/exports/register.xlsx", READERS, **file_content(XLSX))
def export_register_xlsx(query: Assets, db: Db) -> Response:
    """The same rows as a workbook."""
    content = as_xlsx("Register", register.COLUMNS, register.rows(db, query))
    return download(db, content, "register.xlsx", XLSX)


@routes.get("/exports/register.geojson", READERS, **file_content(GEOJSON))
def export_register_geojson(query: Assets, db: Db) -> Response:
    """The same rows as features in WGS 84 with flat properties, for a condition map."""
    content = as_geojson(register.COLUMNS, register.rows(db, query))
    return download(db, content, "register.geojson", GEOJSON)


@routes.get("/exports/observations.csv", READERS, **file_content(CSV))
def export_observations_csv(query: Observations, db: Db) -> Response:
    """Observations in the order they were made, as `imports/observations` reads them."""
    content = as_csv(observations.COLUMNS, observations.rows(db, query))
    return download(db, content, "observations.csv", CSV)


@routes.get("/exports/observations.xlsx", READERS, **file_content(XLSX))
def export_observations_xlsx(query: Observations, db: Db) -> Response:
    """The same rows as a workbook."""
    content = as_xlsx("Observations", observations.COLUMNS, observations.rows(db, query))
    return download(db, content, "observations.xlsx", XLSX)
