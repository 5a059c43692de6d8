from typing import Annotated, Literal
from uuid import UUID

from pydantic import Field

from gridlife.kit.schemas import Name, Schema, Warnings
from gridlife.kit.tabular import RowError, TableOptions
from gridlife.reliability.networks.records import NetworkQuality

TableName = Literal[
    "sources",
    "nodes",
    "branches",
    "ties",
    "loads",
    "customer_groups",
    "point_faults",
    "common_mode_faults",
    "billing",
]


class NetworkImportOptions(TableOptions):
    network_id: UUID | None = None
    """The network whose tables the file's replace. It keeps those that the file lacks."""
    external_id: Name | None = None
    """Likewise, but a network is created if none has it."""
    name: Name | None = None
    table: TableName | None = None
    """What a file with a single table holds."""
    source: Annotated[list[Name], Field(max_length=200)] = []
    """A source's node, in place of a table of sources; may be repeated."""
    load_factor: Annotated[float, Field(gt=0, le=1)] = 1
    """For the CINELDI files: the average load as a share of the peak."""
    backup_supplies: bool = True
    """For the CINELDI files: whether an empty bus behind an open switch is a back-up supply."""
    dry_run: bool = False
    """Check the file and report on its quality, but store nothing."""


class NetworkRowError(RowError):
    table: str
    """The file or sheet. `row` is 0 where the fault is in what was stored or stated before."""


class NetworkImportResult(Schema):
    applied: bool
    """False after a dry run, and where any row is bad."""
    dry_run: bool
    network_id: UUID | None
    name: str
    rows: int
    bad_rows: int
    errors: list[NetworkRowError]
    """Up to 10,000 of them."""
    quality: NetworkQuality | None
    """Null where any row is bad."""
    warnings: Warnings
    """About the file, what was assumed, and the network's quality."""
