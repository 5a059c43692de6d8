from uuid import UUID

from sqlalchemy import ForeignKey, Index, select
from sqlalchemy.orm import Mapped, column_property, mapped_column

from gridlife.kit.encryption import SealedJson
from gridlife.kit.tables import Base, Json, Stored


class Pull(Base):
    """Which connector a job pulls."""

    __tablename__ = "connector_pulls"
    __table_args__ = (Index(None, "connector_id", "job_id"),)

    job_id: Mapped[UUID] = mapped_column(ForeignKey("jobs.id"), primary_key=True)
    connector_id: Mapped[UUID] = mapped_column(ForeignKey("connectors.id", ondelete="CASCADE"))
    dry_run: Mapped[bool]


class Connector(Stored):
    __tablename__ = "connectors"
    noun = "connector"

    name: Mapped[str]
    external_id: Mapped[str | None] = mapped_column(unique=True)
    url: Mapped[str]
    credentials: Mapped[Json | str | None] = mapped_column(SealedJson)
    credentials_type: Mapped[str | None]
    mapping: Mapped[Json]
    defaults: Mapped[Json]
    epsg: Mapped[int | None]
    skip_bad_rows: Mapped[bool]
    retire_absent: Mapped[bool]
    page_size: Mapped[int]
    timeout_seconds: Mapped[float]
    retries: Mapped[int]
    interval_minutes: Mapped[int | None]


Connector.last_job_id = column_property(
    select(Pull.job_id)
    .where(Pull.connector_id == Connector.id)
    .order_by(Pull.job_id.desc())
    .limit(1)
    .correlate_except(Pull)
    .scalar_subquery()
)
