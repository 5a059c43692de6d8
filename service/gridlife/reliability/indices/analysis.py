"""`POST /v1/analyses/network-reliability`, as the job runner sees it."""

from gridlife.core.jobs.kinds import Analysis
from gridlife.reliability.indices.gather import gather
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.report import page
from gridlife.reliability.indices.request import ReliabilityRequest
from gridlife.reliability.indices.result import ReliabilityResult
from gridlife.reliability.indices.run import run
from gridlife.reliability.indices.sheets import sheets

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
