"""`imports/faults`: a fault log as a table, such as an export from FASIT."""

from gridlife.assets.faults.importing.report import report, sheets
from gridlife.assets.faults.importing.run import run
from gridlife.assets.faults.importing.schemas import FaultImportOptions, FaultImportResult
from gridlife.core.jobs.kinds import Import

FAULT_IMPORT = Import(
    name="fault-import",
    path="faults",
    summary="Import a fault log from a CSV or xlsx table.",
    inputs=FaultImportOptions,
    result=FaultImportResult,
    run=run,
    report=report,
    sheets=sheets,
)
