from gridlife.assets.faults.causes import CauseClass
from gridlife.kit.schemas import Code, ParameterVersion, Schema
from gridlife.kit.tabular import ImportOptions, ImportResult


class FaultImportOptions(ImportOptions):
    causes: Code = "default"
    """The name of a `fault-causes` parameter set; its latest version is used."""


class ImportedCause(Schema):
    cause: str | None
    cause_class: CauseClass
    rows: int


class FaultLinks(Schema):
    """The good rows, by the nearest thing that each is tied to."""

    component: int = 0
    pylon: int = 0
    line: int = 0
    feeder: int = 0


class DoubtfulRow(Schema):
    row: int
    code: str
    """That of one of the `warnings`."""


class FaultImportResult(ImportResult):
    """Each good row is in one of the three counts. A dry run counts what would happen."""

    created: int = 0
    updated: int = 0
    unchanged: int = 0
    linked_to: FaultLinks = FaultLinks()
    causes: list[ImportedCause] = []
    """The 1,000 most frequent."""
    doubtful_rows: list[DoubtfulRow] = []
    """The first 10,000 rows that a warning is about."""
    ignored_columns: list[str] = []
    parameters: list[ParameterVersion] = []
