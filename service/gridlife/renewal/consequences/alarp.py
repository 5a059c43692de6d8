"""The ALARP test of one measure."""

from gridlife.engine.alarp import weigh
from gridlife.engine.money import Discounting
from gridlife.renewal.consequences.notices import notice
from gridlife.renewal.consequences.schemas import AlarpRequest, AlarpResult
from gridlife.renewal.cost_benefit.result import Alarp


def judge(net_cost: float, risk_reduction: float, disproportion_factor: float) -> Alarp:
    """Both amounts are present values, or both are per year."""
    ratio, practicable = weigh(net_cost, risk_reduction, disproportion_factor)
    return Alarp(
        risk_reduction=risk_reduction,
        net_cost=net_cost,
        ratio=ratio,
        reasonably_practicable=practicable,
    )


def calculate(request: AlarpRequest) -> AlarpResult:
    reduction, factor = request.risk_reduction or 0.0, request.disproportion_factor
    if risk := request.risk:
        weights = Discounting(risk.discount_rate, risk.inflation, risk.horizon_years).weights
        reduction = (risk.before_per_year - risk.after_per_year) * float(weights.sum())
    found = judge(request.net_cost, reduction, factor)
    if found.ratio is None:
        explanation = "The measure removes no risk, so ALARP does not call for it."
    elif request.net_cost <= 0:
        explanation = "The measure removes risk at no net cost, so it is reasonably practicable."
    else:
        verdict = "reasonably practicable" if found.reasonably_practicable else "out of proportion"
        explanation = (
            f"The measure costs {found.ratio:,.2f} times the risk it removes, and the limit is "
            f"{factor:g}, so it is {verdict}."
        )
    return AlarpResult(
        **dict(found),
        max_net_cost=None if found.ratio is None else factor * reduction,
        explanation=explanation,
        warnings=[notice("factor_below_one", disproportion_factor=factor)] if factor < 1 else [],
    )
