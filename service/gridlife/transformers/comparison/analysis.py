from gridlife.core.jobs.kinds import Analysis
from gridlife.transformers.comparison.gather import gather
from gridlife.transformers.comparison.inputs import TransformerComparisonInputs
from gridlife.transformers.comparison.report import report
from gridlife.transformers.comparison.request import TransformerComparisonRequest
from gridlife.transformers.comparison.result import TransformerComparisonResult
from gridlife.transformers.comparison.run import run
from gridlife.transformers.comparison.sheets import sheets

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
