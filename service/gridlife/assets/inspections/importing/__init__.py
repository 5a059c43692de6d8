"""`imports/observations`: a table of grades, or a survey exported from NetBas."""

from gridlife.assets.inspections.importing.report import report, sheets
from gridlife.assets.inspections.importing.run import run
from gridlife.assets.inspections.importing.schemas import (
    ObservationImportOptions,
    ObservationImportResult,
)
from gridlife.core.jobs.kinds import Import

OBSERVATION_IMPORT = Import(
    name="observation-import",
    path="observations",
    summary="Import observations from a CSV or xlsx table, such as a NetBas survey export.",
    inputs=ObservationImportOptions,
    result=ObservationImportResult,
    run=run,
    report=report,
    sheets=sheets,
)
