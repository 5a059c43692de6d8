import re
from typing import Annotated, Any
from uuid import UUID

from fastapi import Header, Query, Response
from sqlalchemy import select

from gridlife.assets.inspections.tables import Observation
from gridlife.assets.photos import store, tables
from gridlife.assets.photos.images import EXTENSIONS
from gridlife.assets.photos.schemas import (
    Photo,
    PhotoArrivals,
    PhotoCheck,
    PhotoConflict,
    PhotoConflictQuery,
    PhotoQuery,
    PhotoUpload,
)
from gridlife.assets.register.tables import Component
from gridlife.kit import database
from gridlife.kit.bodies import MEGABYTE
from gridlife.kit.errors import Conflict
from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.responses import file_content
from gridlife.kit.roles import FIELD_WORKERS, READERS
from gridlife.kit.routing import Db, Routes, Upload
from gridlife.kit.tables import fetch

PHOTO_LIMIT = 20 * MEGABYTE

routes = Routes("Photos")

IfNoneMatch = Annotated[str | None, Header(description="Gives 304 if this is the image's `ETag`.")]


def _image_answer() -> dict[str, Any]:
    options = file_content(*EXTENSIONS, "application/octet-stream")
    options["responses"][304] = {"description": "The caller has this image already."}
    return options


@routes.put(
    "/photos/{id}",
    FIELD_WORKERS,
    upload_limit=PHOTO_LIMIT,
    status_code=201,
    responses={200: {"model": Photo, "description": "The photo had arrived before."}},
)
def upload_photo(
    id: UUID, query: Annotated[PhotoUpload, Query()], file: Upload, db: Db, response: Response
) -> Photo:
    """Store a JPEG, PNG or WebP of at most 20 MB under an id that the device chose.

    Sending it again is harmless. Anything else under the same id gives 409 and is kept for review.
    """
    outcome, photo = store.take_in(db, id, query, file.read())
    if outcome == "conflict":
        database.commit(db)  # An error would otherwise roll back what was kept.
        raise Conflict(
            f"The id {id} belongs to another image, or to a photo of another observation. That one "
            "stands, and this one is kept for review. Give each photo an id of its own.",
            code="photo_conflict",
        )
    response.status_code = 201 if outcome == "created" else 200
    return Photo.model_validate(photo)


@routes.post("/photos/check", FIELD_WORKERS)
def check_photos(body: PhotoCheck, db: Db) -> PhotoArrivals:
    """Which of a device's photos have arrived, and which it must still send."""
    return PhotoArrivals(results=store.arrivals(db, body.photos))


@routes.get("/photos", READERS)
def list_photos(query: Annotated[PhotoQuery, Query()], db: Db) -> Page[Photo]:
    """Photos, in the order they arrived."""
    table = tables.Photo
    rows = select(table).where(*equal_to(table, query, "observation_id"))
    observation = select(Observation.id).where(Observation.id == table.observation_id)
    if query.pylon_id is not None:
        parts = select(Component.id).where(Component.pylon_id == query.pylon_id)
        there = (Observation.pylon_id == query.pylon_id) | Observation.component_id.in_(parts)
        rows = rows.where(observation.where(there).exists())
    if query.observation_arrived is not None:
        arrived = observation.exists()
        rows = rows.where(arrived if query.observation_arrived else ~arrived)
    return page(db, rows, query, Photo, table.created_at, table.id)


@routes.get("/photos/{id}", READERS)
def get_photo(id: UUID, db: Db) -> Photo:
    """What is known of one photo."""
    return Photo.model_validate(fetch(db, tables.Photo, id))


@routes.get("/photos/{id}/content", READERS, **_image_answer())
def get_photo_content(id: UUID, db: Db, if_none_match: IfNoneMatch = None) -> Response:
    """The image, byte for byte as it was sent."""
    return _serve(fetch(db, tables.Photo, id), if_none_match)


@routes.get("/photo-conflicts", READERS)
def list_photo_conflicts(
    query: Annotated[PhotoConflictQuery, Query()], db: Db
) -> Page[PhotoConflict]:
    """Uploads that reused the id of a stored photo, in the order they arrived."""
    table = tables.PhotoConflict
    rows = select(table).where(*equal_to(table, query, "photo_id", "observation_id"))
    return page(db, rows, query, PhotoConflict, table.id)


@routes.get("/photo-conflicts/{id}/content", READERS, **_image_answer())
def get_photo_conflict_content(id: UUID, db: Db, if_none_match: IfNoneMatch = None) -> Response:
    """The image that came under a used id. Upload it under a new id to make it a photo."""
    return _serve(fetch(db, tables.PhotoConflict, id), if_none_match)


def _serve(picture: tables.Picture, if_none_match: str | None) -> Response:
    # A valid image can carry a script in its metadata, so a browser may treat it as nothing else.
    headers = {
        "ETag": f'"{picture.sha256}"',
        "Cache-Control": "private, no-cache",
        "X-Content-Type-Options": "nosniff",
        "Content-Security-Policy": "default-src 'none'; sandbox",
        "Content-Disposition": f'inline; filename="{picture.id}.{EXTENSIONS[picture.media_type]}"',
    }
    if {"*", picture.sha256} & set(re.findall(r"\*|\w+", if_none_match or "")):
        return Response(status_code=304, headers=headers)
    return Response(picture.content, headers=headers, media_type=picture.media_type)
