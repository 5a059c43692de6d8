from gridlife.assets.catalogue.shipped import DEFAULT_SCALE
from gridlife.assets.inspections.schemas import HeldReason
from gridlife.kit.schemas import Code, Schema
from gridlife.kit.tabular import ImportOptions, ImportResult


class ObservationImportOptions(ImportOptions):
    scale: Code = DEFAULT_SCALE
    """The grade scale of the rows that name none."""


class HeldRow(Schema):
    row: int
    line: str | None
    pylon: str | None
    reason: HeldReason


class ImportedGrades(Schema):
    checkpoint: str
    name_en: str
    name_nb: str
    counts: list[int]
    """The rows of each grade, from 1 (as new) to 5."""


class ObservationImportResult(ImportResult):
    """Each good row is in one of the four counts. A dry run counts what would happen."""

    created: int = 0
    """Stored and counted."""
    updated: int = 0
    """Held before, and counted now that the register has their pylon or component."""
    unchanged: int = 0
    """Stored before, or repeated in the file."""
    held: int = 0
    """Stored, now or before, but not counted."""
    held_rows: list[HeldRow] = []
    """The first 10,000 of them."""
    grades: list[ImportedGrades] = []
    """Of the good rows that are not held."""
    ignored_columns: list[str] = []
