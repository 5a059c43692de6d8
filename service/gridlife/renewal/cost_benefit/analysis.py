"""`POST /v1/analyses/cost-benefit`, as the job runner sees it."""

from gridlife.core.jobs.kinds import Analysis, Split
from gridlife.renewal.cost_benefit import run
from gridlife.renewal.cost_benefit.gather import gather
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs
from gridlife.renewal.cost_benefit.report import render_report
from gridlife.renewal.cost_benefit.request import CostBenefitRequest
from gridlife.renewal.cost_benefit.result import CostBenefitResult
from gridlife.renewal.cost_benefit.sheets import result_sheets

COST_BENEFIT = Analysis(
    name="cost-benefit",
    summary="Compare leaving a line with repairing or renewing it",
    request=CostBenefitRequest,
    inputs=CostBenefitInputs,
    result=CostBenefitResult,
    gather=gather,
    run=run.run,
    split=Split(count=run.part_count, run_part=run.run_part, combine=run.combine),
    report=render_report,
    sheets=result_sheets,
)
