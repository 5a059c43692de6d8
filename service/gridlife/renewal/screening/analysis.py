"""`POST /v1/analyses/grid-screening`, as the job runner sees it."""

from gridlife.core.jobs.kinds import Analysis
from gridlife.renewal.screening.gather import gather
from gridlife.renewal.screening.inputs import ScreeningInputs
from gridlife.renewal.screening.report import report
from gridlife.renewal.screening.request import ScreeningRequest
from gridlife.renewal.screening.result import ScreeningResult
from gridlife.renewal.screening.run import run
from gridlife.renewal.screening.sheets import sheets

GRID_SCREENING = Analysis(
    name="grid-screening",
    summary="Rank the lines by risk, with what each standard alternative gains in each year",
    request=ScreeningRequest,
    inputs=ScreeningInputs,
    result=ScreeningResult,
    gather=gather,
    run=run,
    report=report,
    sheets=sheets,
)
