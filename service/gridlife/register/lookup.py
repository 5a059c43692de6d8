"""Finding assets for other subjects."""

from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.kit.tables import fetch
from gridlife.register.tables import Line


def get_line(session: Session, id: UUID, *, field: str | None = None) -> Line:
    return fetch(session, Line, id, field=field)
