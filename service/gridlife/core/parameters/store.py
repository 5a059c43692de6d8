"""The kinds of parameter set, and publishing and loading the sets."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.core.parameters.tables import ParameterSet
from gridlife.kit.database import actor_of, lock
from gridlife.kit.errors import NotFound, unknown
from gridlife.kit.schemas import ParameterChoice, ParameterVersion
from gridlife.kit.tables import add

Content = TypeVar("Content", bound=BaseModel)


@dataclass(frozen=True)
class ParameterKind(Generic[Content]):
    """A kind of parameter set. Registering it gives it its routes."""

    name: str
    summary: str
    content: type[Content]
    shipped: Mapping[str, Content]
    """Stored as version 1 of each name, unless the name exists."""


def find(
    session: Session, kind: ParameterKind[Any], name: str, version: int | None = None
) -> ParameterSet | None:
    sets = select(ParameterSet).filter_by(kind=kind.name, name=name)
    if version is not None:
        sets = sets.filter_by(version=version)
    return session.scalar(sets.order_by(ParameterSet.version.desc()).limit(1))


def require(
    session: Session, kind: ParameterKind[Any], choice: ParameterChoice, field: str | None = None
) -> ParameterSet:
    """The chosen set, or a 404; a 422 if it was chosen in `field` of the request's body."""
    if found := find(session, kind, choice.name, choice.version):
        return found
    stored = select(ParameterSet.name, ParameterSet.version).filter_by(kind=kind.name)
    known = [f"{name} version {version}" for name, version in session.execute(stored)]
    wanted = f"{choice.name} version {choice.version}" if choice.version else choice.name
    error = unknown("parameter set", wanted, known, field=field or kind.name)
    raise error if field else NotFound(error.detail)


def load(
    session: Session,
    kind: ParameterKind[Content],
    choice: ParameterChoice | None = None,
    field: str = "parameters",
) -> tuple[Content, ParameterVersion]:
    """The chosen set's content (the latest `default` if none is chosen) and which it was."""
    found = require(session, kind, choice or ParameterChoice(), field)
    return kind.content.model_validate(found.content), ParameterVersion.model_validate(found)


def publish(
    session: Session,
    kind: ParameterKind[Content],
    name: str,
    content: Content,
    description: str | None = None,
) -> ParameterSet:
    """Store `content` as the next version of `name`."""
    lock(session, f"parameters {kind.name} {name}")
    latest = find(session, kind, name)
    return add(
        session,
        ParameterSet(
            kind=kind.name,
            name=name,
            version=latest.version + 1 if latest else 1,
            description=description,
            content=content.model_dump(mode="json"),
            created_by=actor_of(session),
        ),
    )


def store_shipped(session: Session, kinds: Iterable[ParameterKind[Any]]) -> None:
    for kind in kinds:
        for name, content in kind.shipped.items():
            if find(session, kind, name) is None:
                publish(session, kind, name, content, "Shipped with Gridlife.")
