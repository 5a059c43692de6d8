from uuid import UUID

from sqlalchemy import ForeignKey, Index, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Stored


class Picture(Stored):
    """An image as it was sent. The database refuses to change or delete it."""

    __abstract__ = True

    observation_id: Mapped[UUID]
    """No foreign key: the observation may arrive after its photos."""
    media_type: Mapped[str]
    size_bytes: Mapped[int]
    width_pixels: Mapped[int]
    height_pixels: Mapped[int]
    sha256: Mapped[str]
    created_by: Mapped[str]
    content: Mapped[bytes] = mapped_column(deferred=True)


class Photo(Picture):
    __tablename__ = "photos"
    __table_args__ = (Index(None, "observation_id"), Index(None, "created_at", "id"))
    noun = "photo"


class PhotoConflict(Picture):
    """Another image, or another observation, that came under the id of a stored photo."""

    __tablename__ = "photo_conflicts"
    __table_args__ = (UniqueConstraint("photo_id", "sha256", "observation_id"),)
    noun = "photo conflict"

    photo_id: Mapped[UUID] = mapped_column(ForeignKey("photos.id"))
