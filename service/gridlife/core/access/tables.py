from datetime import datetime

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Stored


class ApiKey(Stored):
    __tablename__ = "api_keys"
    noun = "API key"

    name: Mapped[str]
    roles: Mapped[list[str]]
    secret_hash: Mapped[bytes] = mapped_column(unique=True)
    revoked_at: Mapped[datetime | None]


class User(Stored):
    __tablename__ = "users"
    __table_args__ = (UniqueConstraint("issuer", "subject"),)
    noun = "user"

    issuer: Mapped[str]
    subject: Mapped[str]
    name: Mapped[str] = mapped_column(unique=True)
    roles: Mapped[list[str]]
