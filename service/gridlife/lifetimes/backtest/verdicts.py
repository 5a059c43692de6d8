"""What a count of logged faults says about a prediction."""

from collections.abc import Iterator

from gridlife.engine.failure_rates import poisson_rate
from gridlife.engine.outage_shares import ENOUGH_FAULTS
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.backtest.notices import notice
from gridlife.lifetimes.backtest.schemas import KindBacktest, MaterialBacktest, OutageShareEstimate
from gridlife.lifetimes.failure_rates.schemas import RateInterval

_FACTOR = 3
_NEXT_TO_NONE = 1e-9


def agreement(logged: int, predicted: float, confidence: float) -> str:
    if predicted / _FACTOR <= logged <= predicted * _FACTOR:
        return "within_factor_3"
    plausible = poisson_rate(logged, 1, confidence)
    if predicted > plausible.high:
        return "model_too_high"
    return "model_too_low" if predicted < plausible.low else "undecided"


def outage_share(
    logged: int, wear_outs: float, confidence: float, guessed: bool
) -> OutageShareEstimate:
    """`guessed`: most of the prediction rests on neither a model nor an age."""
    share = OutageShareEstimate(status="too_little_data", ratio=None, interval=None, value=None)
    if wear_outs < _NEXT_TO_NONE:
        if logged and not guessed:
            share.status, share.value = "above_one", 1.0
        return share
    found = poisson_rate(logged, wear_outs, confidence)
    share.ratio, share.interval = found.value, RateInterval(low=found.low, high=found.high)
    if guessed:
        return share
    if found.low > 1:
        share.status, share.value = "above_one", 1.0
    elif found.high < 1 and not logged:
        share.status, share.value = "upper_bound", found.high
    elif found.high < 1 or logged >= ENOUGH_FAULTS:
        share.status, share.value = "estimated", min(found.value, 1.0)
    return share


def judged(kind: KindBacktest) -> list[tuple[str | None, KindBacktest | MaterialBacktest]]:
    """The rows that have a verdict of their own, each with its material."""
    return [(None, kind)] if kind.pooled else [(row.material, row) for row in kind.materials]


def findings(kind: KindBacktest) -> Iterator[Notice]:
    for material, row in judged(kind):
        values: dict[str, str | int | float] = {"kind": kind.kind, "logged": row.logged_faults}
        values |= {"material": material} if material else {}
        if row.agreement in ("model_too_high", "model_too_low"):
            yield notice("model_disagrees_with_log", predicted=row.predicted_faults, **values)
        share = row.outage_share
        if share.status == "above_one":
            yield notice("outage_share_above_one", wear_outs=row.predicted_wear_outs, **values)
        elif share.status == "upper_bound":
            yield notice("outage_share_upper_bound", **values)
        elif share.status == "too_little_data":
            yield notice("too_little_data", **values)
        elif (share.ratio or 0) > 1:
            yield notice("outage_share_capped", **values)
    if kind.pooled:
        yield notice("materials_pooled", kind=kind.kind, count=kind.faults_without_material)
