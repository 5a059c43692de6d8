"""The curves that a simulation draws from for a model with an uncertainty."""

import math

import numpy as np

from gridlife.engine.lifetimes import Lifetime
from gridlife.kit.errors import Invalid
from gridlife.lifetimes.models.schemas import LifetimeModel

_SHORTEST_MEDIAN_YEARS = 0.5


def curves_to_draw(model: LifetimeModel) -> tuple[Lifetime, ...]:
    """None for a model without an uncertainty. Refuses one that allows absurd curves."""
    if model.uncertainty is None:
        return ()
    try:
        with np.errstate(all="ignore"):
            curves = model.uncertainty.curves(model.lifetime.build())
            if all(map(_usable, curves)):
                return curves
    except (ArithmeticError, ValueError):
        pass
    raise Invalid(
        f"the lifetime of {model.kind} of {model.material} is too uncertain to simulate: it allows "
        "lives of months, or without end. Fit it again with the expert model as a prior.",
        code="uncertainty_too_wide",
        field="parameter_uncertainty",
    )


def _usable(curve: Lifetime) -> bool:
    median = float(curve.quantile(np.array(0.5)))
    return median >= _SHORTEST_MEDIAN_YEARS and math.isfinite(median + curve.mean)
