"""`POST /v1/analyses/grid-screening`, as the job runner sees it."""

from gridlife.jobs.kinds import Analysis
from gridlife.screening.gather import gather
from gridlife.screening.inputs import ScreeningInputs
from gridlife.screening.report import report
from gridlife.screening.request import ScreeningRequest
from gridlife.screening.result import ScreeningResult
from gridlife.screening.run import run
from gridlife.screening.sheets import sheets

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
