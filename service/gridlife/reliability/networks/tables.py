from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored


class NetworkRow(Stored):
    __tablename__ = "networks"
    noun = "network"

    external_id: Mapped[str | None] = mapped_column(unique=True)
    name: Mapped[str]
    description: Mapped[str | None]
    totals: Mapped[Json]
    content_sha256: Mapped[str]
    """Stands for the content in the change log."""
    content: Mapped[Json] = mapped_column(deferred=True)
    assumptions: Mapped[list[Json]] = mapped_column(deferred=True)
    """What an import filled in where its files were silent."""
