from gridlife.jobs.kinds import Analysis
from gridlife.service_level import report
from gridlife.service_level.gather import gather
from gridlife.service_level.request import ServiceLevelInputs, ServiceLevelRequest
from gridlife.service_level.result import ServiceLevelResult
from gridlife.service_level.run import run

SERVICE_LEVEL = Analysis(
    name="service-level",
    summary="Set failure and renewal rates per cohort and network against a target",
    request=ServiceLevelRequest,
    inputs=ServiceLevelInputs,
    result=ServiceLevelResult,
    gather=gather,
    run=run,
    report=report.page,
    sheets=report.sheets,
)
