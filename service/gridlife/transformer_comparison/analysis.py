from gridlife.jobs.kinds import Analysis
from gridlife.transformer_comparison.gather import gather
from gridlife.transformer_comparison.inputs import TransformerComparisonInputs
from gridlife.transformer_comparison.report import report
from gridlife.transformer_comparison.request import TransformerComparisonRequest
from gridlife.transformer_comparison.result import TransformerComparisonResult
from gridlife.transformer_comparison.run import run
from gridlife.transformer_comparison.sheets import sheets

TRANSFORMER_COMPARISON = Analysis(
    name="transformer-comparison",
    summary="Compare plans for a power transformer by cost and failure probability",
    request=TransformerComparisonRequest,
    inputs=TransformerComparisonInputs,
    result=TransformerComparisonResult,
    gather=gather,
    run=run,
    report=report,
    sheets=sheets,
)
