"""The base of all tables, and reading and changing one record."""

import re
from collections.abc import Container
from datetime import datetime
from typing import Any, ClassVar, TypeVar
from uuid import UUID

from pydantic import BaseModel
from sqlalchemy import DateTime, Double, FetchedValue, MetaData, Text, func, text
from sqlalchemy.dialects.postgresql import ARRAY, JSONB
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column

from gridlife.kit.errors import Invalid, NotFound, Outdated

Json = dict[str, Any]


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
        }
    )
    type_annotation_map = {
        str: Text,
        float: Double,
        datetime: DateTime(timezone=True),
        Json: JSONB(none_as_null=True),
        list[Json]: JSONB(none_as_null=True),
        list[str]: ARRAY(Text),
    }


class Stored(Base):
    """A record whose changes the database versions and logs.

    Its migration must `CALL track_changes('table', 'resource')`. Ids rise with time (UUID
    version 7), so the primary key also gives the order of creation.
    """

    __abstract__ = True
    __mapper_args__: Any = {"eager_defaults": True}

    noun: ClassVar[str]
    """What a message calls one of these."""

    id: Mapped[UUID] = mapped_column(primary_key=True, server_default=func.new_id(), sort_order=-1)
    version: Mapped[int] = mapped_column(server_default=text("1"), server_onupdate=FetchedValue())
    created_at: Mapped[datetime] = mapped_column(server_default=func.now())
    updated_at: Mapped[datetime] = mapped_column(
        server_default=func.now(), server_onupdate=FetchedValue()
    )


Row = TypeVar("Row", bound=Stored)


def fetch(
    session: Session, table: type[Row], id: UUID, *, field: str | None = None, lock: bool = False
) -> Row:
    """The record, or a 404; a 422 if its id came in `field` of the request's body."""
    row = session.get(
        table, id, with_for_update={"key_share": True} if lock else None, populate_existing=lock
    )
    if row is not None:
        return row
    message = f"no {table.noun} has the id {id}."
    if field:
        raise Invalid(message, code=f"unknown_{table.noun.lower().replace(' ', '_')}", field=field)
    raise NotFound(message.capitalize())


def fetch_to_change(session: Session, table: type[Row], id: UUID, if_match: str | None) -> Row:
    """The record, locked until commit, provided that it is the version the caller last saw."""
    row = fetch(session, table, id, lock=True)
    check_version(table.noun, row.version, if_match)
    return row


def check_version(noun: str, version: int, if_match: str | None) -> None:
    if if_match is not None and not {"*", str(version)} & set(re.findall(r"\*|\w+", if_match)):
        raise Outdated(
            f'The {noun} has changed: its ETag is now "{version}". '
            "Read it again and repeat the change."
        )


def add(session: Session, row: Row) -> Row:
    session.add(row)
    session.flush()
    return row


def refuse_nulls(patch: BaseModel, *, but: Container[str] = ()) -> None:
    """For a patch whose fields are all optional, though only some can be cleared."""
    for name in sorted(patch.model_fields_set):
        if name not in but and getattr(patch, name) is None:
            raise Invalid("it cannot be cleared. Leave it out to keep it.", field=name)


def change(session: Session, row: Row, patch: BaseModel) -> Row:
    """Set the fields that the caller sent, and leave the rest."""
    for name, value in patch.model_dump(include=patch.model_fields_set).items():
        setattr(row, name, value)
    session.flush()
    return row
