"""Keeping networks."""

from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.kit.tables import fetch
from gridlife.networks.schemas import NetworkContent
from gridlife.networks.tables import NetworkRow


def content_of(session: Session, id: UUID, field: str = "network_id") -> NetworkContent:
    """A stored network, or a 422 that names `field`."""
    return NetworkContent.model_validate(fetch(session, NetworkRow, id, field=field).content)
