"""`imports/oil-samples`: a laboratory's table, one sample to a row."""

from gridlife.core.jobs.kinds import Import
from gridlife.transformers.oil_samples.importing.report import report, sheets
from gridlife.transformers.oil_samples.importing.run import run
from gridlife.transformers.oil_samples.importing.schemas import (
    OilSampleImportOptions,
    OilSampleImportResult,
)

OIL_SAMPLE_IMPORT = Import(
    name="oil-sample-import",
    path="oil-samples",
    summary="Import a laboratory's oil and gas samples from a CSV or xlsx table.",
    inputs=OilSampleImportOptions,
    result=OilSampleImportResult,
    run=run,
    report=report,
    sheets=sheets,
)
