from sqlalchemy import ForeignKey, Integer, UniqueConstraint
from sqlalchemy.dialects.postgresql import ARRAY
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Stored


class Entry(Stored):
    """Records refer to an entry by its code, so it is never deleted and its code never changes."""

    __abstract__ = True

    code: Mapped[str]
    name_en: Mapped[str]
    name_nb: Mapped[str]
    aliases: Mapped[list[str]]


class Kind(Entry):
    __tablename__ = "kinds"
    __table_args__ = (UniqueConstraint("code"),)
    noun = "kind"

    unit: Mapped[str]


class Material(Entry):
    __tablename__ = "materials"
    __table_args__ = (UniqueConstraint("kind", "code"),)
    noun = "material"

    kind: Mapped[str] = mapped_column(ForeignKey("kinds.code"))


class Checkpoint(Entry):
    __tablename__ = "checkpoints"
    __table_args__ = (UniqueConstraint("code"),)
    noun = "checkpoint"

    kind: Mapped[str | None] = mapped_column(ForeignKey("kinds.code"))
    takes: Mapped[str]


class GradeScale(Entry):
    __tablename__ = "grade_scales"
    __table_args__ = (UniqueConstraint("code"),)
    noun = "grade scale"

    lowest: Mapped[int]
    grades: Mapped[list[int]] = mapped_column(ARRAY(Integer))

    def inside(self, given: int) -> int | None:
        """A grade of this scale as Gridlife counts it: 1 is as new and 5 is worst."""
        step = given - self.lowest
        return self.grades[step] if 0 <= step < len(self.grades) else None
