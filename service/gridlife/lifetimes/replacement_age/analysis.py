from gridlife.core.jobs.kinds import Analysis
from gridlife.lifetimes.replacement_age.fleet_schemas import (
    FleetInputs,
    FleetReplacementRequest,
    FleetReplacementResult,
)
from gridlife.lifetimes.replacement_age.gather import gather
from gridlife.lifetimes.replacement_age.report import render_report, result_sheets
from gridlife.lifetimes.replacement_age.run import run

REPLACEMENT_AGE = Analysis(
    name="replacement-age",
    summary="Find the best replacement age of every asset in a fleet",
    request=FleetReplacementRequest,
    inputs=FleetInputs,
    result=FleetReplacementResult,
    gather=gather,
    run=run,
    report=render_report,
    sheets=result_sheets,
)
