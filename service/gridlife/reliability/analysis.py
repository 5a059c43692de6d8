"""`POST /v1/analyses/network-reliability`, as the job runner sees it."""

from gridlife.jobs.kinds import Analysis
from gridlife.reliability.gather import gather
from gridlife.reliability.inputs import ReliabilityInputs
from gridlife.reliability.report import page
from gridlife.reliability.request import ReliabilityRequest
from gridlife.reliability.result import ReliabilityResult
from gridlife.reliability.run import run
from gridlife.reliability.sheets import sheets

NETWORK_RELIABILITY = Analysis(
    name="network-reliability",
    summary="Compute a network's reliability indices and interruption cost",
    request=ReliabilityRequest,
    inputs=ReliabilityInputs,
    result=ReliabilityResult,
    gather=gather,
    run=run,
    report=page,
    sheets=lambda inputs, result: list(sheets(inputs, result)),
)
