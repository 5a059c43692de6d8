from uuid import UUID

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored


class Plan(Stored):
    """Whoever moves, adds or orders its items holds its row lock, and takes it first."""

    __tablename__ = "plans"
    noun = "plan"

    external_id: Mapped[str | None] = mapped_column(unique=True)
    name: Mapped[str]
    currency: Mapped[str]
    limits: Mapped[list[Json]]
    job_id: Mapped[UUID] = mapped_column(ForeignKey("job_data.job_id"), index=True)
    """The portfolio that was adopted last."""


class Adoption(Stored):
    __tablename__ = "plan_adoptions"
    __table_args__ = (UniqueConstraint("plan_id", "job_id"),)
    noun = "adoption"

    plan_id: Mapped[UUID] = mapped_column(ForeignKey("plans.id"))
    job_id: Mapped[UUID] = mapped_column(ForeignKey("job_data.job_id"), index=True)
    adopted_by: Mapped[str]
    created: Mapped[int]
    kept: Mapped[int]
    replaced: Mapped[int]
