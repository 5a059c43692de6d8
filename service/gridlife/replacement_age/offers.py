from gridlife.jobs.kinds import Analysis
from gridlife.offers import Offers
from gridlife.replacement_age.fleet import run
from gridlife.replacement_age.fleet_schemas import (
    FleetInputs,
    FleetReplacementRequest,
    FleetReplacementResult,
)
from gridlife.replacement_age.gather import gather
from gridlife.replacement_age.report import render_report, result_sheets
from gridlife.replacement_age.routes import routes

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

OFFERS = Offers(routes=[routes], jobs=[REPLACEMENT_AGE])
