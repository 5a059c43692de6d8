"""The ALARP test: a risk is to be reduced unless the cost is grossly out of proportion."""

_NO_RISK = 1e-6
_ROUNDING = 1e-12


def weigh(net_cost: float, risk_reduction: float, factor: float) -> tuple[float | None, bool]:
    """The cost per unit of risk removed (None if none is), and whether it is at most `factor`."""
    if risk_reduction <= _NO_RISK:
        return None, False
    ratio = net_cost / risk_reduction
    return ratio, ratio <= factor * (1 + _ROUNDING)
