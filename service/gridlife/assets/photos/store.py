"""Keeping each photo once, whatever is resent."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict
from typing import Literal
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from gridlife.assets.photos import images
from gridlife.assets.photos.schemas import PhotoArrival, PhotoToCheck, PhotoUpload
from gridlife.assets.photos.tables import Photo, PhotoConflict
from gridlife.kit.database import actor_of, lock
from gridlife.kit.errors import Invalid
from gridlife.kit.tables import add


def take_in(
    session: Session, id: UUID, upload: PhotoUpload, content: bytes
) -> tuple[Literal["created", "duplicate", "conflict"], Photo]:
    """What became of the upload, and the photo that stands under its id."""
    digest = hashlib.sha256(content).hexdigest()
    if upload.sha256 not in (None, digest):
        raise Invalid(
            f"the body's digest is {digest}. Send the whole file again.",
            code="digest_mismatch",
            field="sha256",
        )
    lock(session, f"photo {id}")
    first = session.get(Photo, id)
    if first and (first.sha256, first.observation_id) == (digest, upload.observation_id):
        return "duplicate", first
    values = asdict(images.check(content)) | {
        "observation_id": upload.observation_id,
        "size_bytes": len(content),
        "sha256": digest,
        "created_by": actor_of(session),
        "content": content,
    }
    if first is None:
        return "created", add(session, Photo(id=id, **values))
    session.execute(insert(PhotoConflict).values(photo_id=id, **values).on_conflict_do_nothing())
    return "conflict", first


def arrivals(session: Session, asked: Sequence[PhotoToCheck]) -> list[PhotoArrival]:
    ids = {photo.id for photo in asked}
    photos = select(Photo.id, Photo.sha256).where(Photo.id.in_(ids))
    conflicts = select(PhotoConflict.photo_id, PhotoConflict.sha256).where(
        PhotoConflict.photo_id.in_(ids)
    )
    stored = {row.id: row.sha256 for row in session.execute(photos)}
    kept = {(id, digest) for id, digest in session.execute(conflicts)}

    def status(photo: PhotoToCheck) -> Literal["arrived", "missing", "conflict"]:
        if photo.id in stored and photo.sha256 in (None, stored[photo.id]):
            return "arrived"
        return "conflict" if (photo.id, photo.sha256) in kept else "missing"

    return [PhotoArrival(id=photo.id, status=status(photo)) for photo in asked]
