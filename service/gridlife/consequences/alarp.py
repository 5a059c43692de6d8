"""The ALARP test of one measure."""

from gridlife.cost_benefit.result import Alarp
from gridlife.engine.alarp import weigh


def judge(net_cost: float, risk_reduction: float, disproportion_factor: float) -> Alarp:
    """Both amounts are present values, or both are per year."""
    ratio, practicable = weigh(net_cost, risk_reduction, disproportion_factor)
    return Alarp(
        risk_reduction=risk_reduction,
        net_cost=net_cost,
        ratio=ratio,
        reasonably_practicable=practicable,
    )
