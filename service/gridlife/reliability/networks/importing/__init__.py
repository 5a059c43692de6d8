"""`imports/network`: a network from tables, from the CINELDI files or from JSON."""

from gridlife.core.jobs.kinds import Import
from gridlife.reliability.networks.importing.report import report, sheets
from gridlife.reliability.networks.importing.run import run
from gridlife.reliability.networks.importing.schemas import (
    NetworkImportOptions,
    NetworkImportResult,
)

NETWORK_IMPORT = Import(
    name="network-import",
    path="network",
    summary="Import a network from a workbook, a zip of tables, one table or JSON.",
    inputs=NetworkImportOptions,
    result=NetworkImportResult,
    run=run,
    report=report,
    sheets=sheets,
)
