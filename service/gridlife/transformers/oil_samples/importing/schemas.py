from typing import Annotated
from uuid import UUID

from pydantic import Field

from gridlife.kit.schemas import Schema, Warnings
from gridlife.kit.tabular import ImportOptions, ImportResult


class OilSampleImportOptions(ImportOptions):
    detection_limit_ppm: Annotated[float, Field(gt=0, le=1000)] | None = None
    """Reads a gas written as "n.d." or "ikke påvist" as below this limit."""


class ImplausibleOilSample(Schema):
    transformer_id: UUID
    transformer: str | None
    """Its external id."""
    sample_id: UUID | None
    """Null for a new sample that a dry run did not store."""
    row: int | None
    """Null for a stored sample that is not in the file."""
    warnings: Warnings


class OilSampleImportResult(ImportResult):
    """The counts are of samples, which may take several rows. A dry run counts the same."""

    created: int = 0
    updated: int = 0
    unchanged: int = 0
    implausible: list[ImplausibleOilSample] = []
    """Among all samples of the file's transformers; the first 10,000."""
    ignored_columns: list[str] = []
