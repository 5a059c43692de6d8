from datetime import date
from uuid import UUID

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Stored


class GradeOverride(Stored):
    """Append-only. A row without a grade withdraws the one before it."""

    __tablename__ = "transformer_grade_overrides"
    noun = "grade override"

    transformer_id: Mapped[UUID] = mapped_column(ForeignKey("components.id"), index=True)
    model: Mapped[str]
    grade: Mapped[str | None]
    reason: Mapped[str]
    assessed_on: Mapped[date]
    computed_grade: Mapped[int | None]
    latest_sampled_on: Mapped[date | None]
    created_by: Mapped[str]
