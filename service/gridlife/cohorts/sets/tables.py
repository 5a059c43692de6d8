from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored


class CohortSet(Stored):
    """Holds rules, not members, so it follows the register."""

    __tablename__ = "cohort_sets"
    noun = "cohort set"

    external_id: Mapped[str | None] = mapped_column(unique=True)
    name: Mapped[str]
    description: Mapped[str | None]
    scope: Mapped[Json]
    cohorts: Mapped[list[Json]]
    private_owners: Mapped[list[str]]
    min_length_m: Mapped[float]
