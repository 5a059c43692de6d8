from gridlife.cohorts.service_level import report
from gridlife.cohorts.service_level.gather import gather
from gridlife.cohorts.service_level.request import ServiceLevelInputs, ServiceLevelRequest
from gridlife.cohorts.service_level.result import ServiceLevelResult
from gridlife.cohorts.service_level.run import run
from gridlife.core.jobs.kinds import Analysis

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
