"""The parameter kinds for lifetimes, with the published values as their default sets.

The values are from a 2015 MSc thesis at the University of Agder, made with Agder Energi Nett. The
curves are experts' estimates and were not fitted to failures.
"""

from gridlife.core.parameters.store import ParameterKind
from gridlife.lifetimes.models.schemas import (
    GradeBand,
    GradeBands,
    LifetimeModel,
    LifetimeModels,
    WeibullLifetime,
)

_WEIBULL_SHAPE_AND_SCALE = {
    ("conductor", "cu"): (5.76, 74.28),
    ("conductor", "feal"): (3.53, 65.54),
    ("conductor", "fe"): (6.04, 59.27),
    ("conductor", "blx"): (4.86, 49.09),
    ("conductor", "bll"): (4.86, 49.09),
    ("insulator", "porcelain"): (5.00, 72.61),
    ("insulator", "composite"): (5.69, 54.06),
    ("insulator", "glass"): (5.69, 72.08),
    ("crossarm", "steel"): (8.18, 74.25),
    ("crossarm", "wood"): (4.38, 65.85),
    ("crossarm", "aluminium"): (6.92, 64.18),
    ("pole", "creosote"): (4.65, 73.83),
    ("pole", "salt"): (6.68, 51.80),
}

DEFAULT_MODELS = LifetimeModels(
    models=[
        LifetimeModel(
            kind=kind,
            material=material,
            lifetime=WeibullLifetime(family="weibull", shape=shape, scale_years=scale),
        )
        for (kind, material), (shape, scale) in _WEIBULL_SHAPE_AND_SCALE.items()
    ]
)

DEFAULT_BANDS = GradeBands(
    bands=[
        GradeBand(grade=1, min_survival=0.99, max_survival=1),
        GradeBand(grade=2, min_survival=0.95, max_survival=0.98),
        GradeBand(grade=3, min_survival=0.80, max_survival=0.94),
        GradeBand(grade=4, min_survival=0.60, max_survival=0.79),
        GradeBand(grade=5, min_survival=0, max_survival=0.59),
    ]
)

LIFETIME_MODELS = ParameterKind(
    name="lifetime-models",
    summary="Lifetimes by kind and material, and outage durations",
    content=LifetimeModels,
    shipped={"default": DEFAULT_MODELS},
)

GRADE_BANDS = ParameterKind(
    name="grade-bands",
    summary="The band of survival probability that each grade stands for",
    content=GradeBands,
    shipped={"default": DEFAULT_BANDS},
)
