"""`POST /v1/analyses/transformer-ranking`, as the job runner sees it."""

from gridlife.core.jobs.kinds import Analysis
from gridlife.transformers.fleet.gather import gather
from gridlife.transformers.fleet.inputs import TransformerRankingInputs
from gridlife.transformers.fleet.report import report
from gridlife.transformers.fleet.request import TransformerRankingRequest
from gridlife.transformers.fleet.result import TransformerRanking
from gridlife.transformers.fleet.run import run
from gridlife.transformers.fleet.sheets import sheets

TRANSFORMER_RANKING = Analysis(
    name="transformer-ranking",
    summary="Rank the transformers by risk, with what each standard measure gains in each year",
    request=TransformerRankingRequest,
    inputs=TransformerRankingInputs,
    result=TransformerRanking,
    gather=gather,
    run=run,
    report=report,
    sheets=sheets,
)
