"""`POST /v1/analyses/transformer-ranking`, as the job runner sees it."""

from gridlife.jobs.kinds import Analysis
from gridlife.transformer_fleet.gather import gather
from gridlife.transformer_fleet.inputs import TransformerRankingInputs
from gridlife.transformer_fleet.report import report
from gridlife.transformer_fleet.request import TransformerRankingRequest
from gridlife.transformer_fleet.result import TransformerRanking
from gridlife.transformer_fleet.run import run
from gridlife.transformer_fleet.sheets import sheets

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
