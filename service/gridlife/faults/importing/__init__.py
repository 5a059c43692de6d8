"""`imports/faults`: a fault log as a table, such as an export from FASIT."""

from gridlife.faults.importing.report import report, sheets
from gridlife.faults.importing.run import run
from gridlife.faults.importing.schemas import FaultImportOptions, FaultImportResult
from gridlife.jobs.kinds import Import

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
