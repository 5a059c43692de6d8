"""What the lifetime models in use leave in doubt."""

from collections.abc import Iterable, Iterator

import numpy as np

from gridlife.engine.lifetimes import crossings
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.models.schemas import GradeBands, LifetimeModel
from gridlife.renewal.cost_benefit.notices import notice


def of_model(
    model: LifetimeModel,
    components: Iterable[tuple[float, int | None, int]],
    bands: GradeBands,
    horizon: int,
    *,
    uses_grade_curves: bool = True,
) -> Iterator[Notice]:
    """`components` are the age, grade and number of those that follow the model."""
    curve, named = model.lifetime.build(), {"kind": model.kind, "material": model.material}
    if not curve.wears_out:
        yield notice("falling_hazard", **named)
    if uses_grade_curves:
        for crossing in crossings(curve, horizon):
            yield notice("grade_curves_cross", **named, **crossing._asdict())
    if model.failures_are == "outages":
        yield notice("lifetime_of_outages", **named)
    if (oldest := model.oldest_observed_years) is None:
        return
    # A grade puts a component at least as far along the curve as its band begins.
    begins = curve.quantile(np.array([1 - band.max_survival for band in bands.bands]))
    count = sum(
        number
        for age, grade, number in components
        if max(age, begins[grade - 1] if grade else 0) > oldest - horizon
    )
    if count:
        yield notice("age_beyond_records", count=count, oldest_years=round(oldest, 1), **named)
