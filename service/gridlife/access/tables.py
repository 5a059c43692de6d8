from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Stored


class ApiKey(Stored):
    __tablename__ = "api_keys"
    noun = "API key"

    name: Mapped[str]
    roles: Mapped[list[str]]
    secret_hash: Mapped[bytes] = mapped_column(unique=True)
    revoked_at: Mapped[datetime | None]
