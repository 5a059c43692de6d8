from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import ConfigDict, Field, StringConstraints

from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Schema

Sha256 = Annotated[str, StringConstraints(pattern=r"^[0-9a-fA-F]{64}$", to_lower=True)]


class Photo(Schema):
    id: UUID
    observation_id: UUID
    media_type: str
    """Found from the bytes: `image/jpeg`, `image/png` or `image/webp`."""
    size_bytes: int
    width_pixels: int
    """As stored, before any rotation that its EXIF data asks for."""
    height_pixels: int
    sha256: str
    created_at: datetime
    """When it arrived."""
    created_by: str


class PhotoConflict(Photo):
    """What came under the id of a stored photo, and differs from it."""

    photo_id: UUID


class PhotoUpload(Schema):
    observation_id: UUID
    """The observation that the photo shows. It need not have arrived yet."""
    sha256: Sha256 | None = None
    """The file's digest, in hexadecimal. If given, a body with another digest is refused."""


class PhotoQuery(PageQuery):
    observation_id: UUID | None = None
    pylon_id: UUID | None = None
    observation_arrived: bool | None = None
    """False gives the photos that still wait for their observation."""


class PhotoConflictQuery(PageQuery):
    photo_id: UUID | None = None
    observation_id: UUID | None = None


class PhotoToCheck(Schema):
    id: UUID
    sha256: Sha256 | None = None
    """Without it, any photo with this id counts as arrived."""


class PhotoCheck(Schema):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"photos": [{"id": "0197a3c2-5b1e-7c40-9d55-3f0e6a8b2c71"}]}]
        }
    )

    photos: Annotated[list[PhotoToCheck], Field(max_length=10_000)]


class PhotoArrival(Schema):
    id: UUID
    status: Literal["arrived", "missing", "conflict"]
    """`missing`: send it. `conflict`: it is kept for review, since another photo had its id."""


class PhotoArrivals(Schema):
    results: list[PhotoArrival]
    """In the order asked."""
