"""The parameter kind, and the models that hold until a company has calibrated its own."""

import math
from collections.abc import Iterable
from statistics import geometric_mean

from gridlife.assets.catalogue.shipped import CHECKPOINTS
from gridlife.core.parameters.store import ParameterKind
from gridlife.engine.upkeep import faults, fit
from gridlife.lifetimes.condition_models.schemas import (
    ConditionModels,
    KindConditionModel,
    MaterialLife,
    WeatherModel,
)
from gridlife.lifetimes.models.parameters import DEFAULT_MODELS
from gridlife.lifetimes.models.schemas import LifetimeModels

USUAL_WEAR_OUTAGES = 0.005
"""Per km and year, as the grid behind the experts' lifetimes logged."""
USUAL_LEVEL = 8e-5
"""Gives that on a line of 12.5 spans a km, each with four components of 10 to 70 years."""
USUAL_SURVEY_INTERVAL = 10.0

# Standard deviations of ln life: what a kind's materials share, and each one's own.
KIND_UNCERTAINTY, MATERIAL_UNCERTAINTY = 0.25, 0.15
LIFE_WITHOUT_EXPERTS, UNCERTAINTY_WITHOUT_EXPERTS = 60.0, 0.45


def prior(experts: LifetimeModels, graded_kinds: Iterable[str]) -> ConditionModels:
    """The experts' mean lives, and usual figures for the rest."""
    lives: dict[str | None, dict[str | None, float]] = {}
    for model in experts.models:
        life = min(max(model.lifetime.build().mean, 3), 1000)
        lives.setdefault(model.kind, {})[model.material] = life
    kinds = []
    for kind in dict.fromkeys([*lives, *graded_kinds, None]):
        own = lives.get(kind, {})
        own[None] = geometric_mean(own.values()) if own else LIFE_WITHOUT_EXPERTS
        shared = KIND_UNCERTAINTY if kind in lives else UNCERTAINTY_WITHOUT_EXPERTS
        uncertainty = round(math.hypot(shared, MATERIAL_UNCERTAINTY), 3)
        kinds.append(
            KindConditionModel(
                kind=kind,
                materials=[
                    MaterialLife(material=name, life_years=round(life, 1), uncertainty=uncertainty)
                    for name, life in own.items()
                ],
                grade_shares=list(fit.USUAL.shares),
                spread=fit.USUAL_SPREAD,
                outages_per_year_at_grade_3=USUAL_LEVEL,
                outage_shape=faults.PRIOR_FAULTS,
            )
        )
    return ConditionModels(
        kinds=kinds,
        reading_noise=fit.USUAL.noise,
        patrol_share=fit.USUAL.patrol_share,
        other_retirements=fit.USUAL_OTHER_RETIREMENTS,
        weather=WeatherModel.of(faults.USUAL_WEATHER),
        wear_outage=experts.wear_outage,
        random_outage=experts.random_outage,
    )


UNCALIBRATED = prior(DEFAULT_MODELS, (each["kind"] for each in CHECKPOINTS if each["kind"]))

CONDITION_MODELS = ParameterKind(
    name="condition-models",
    summary="How components age under ordinary upkeep, and how often lines fail",
    content=ConditionModels,
    shipped={"default": UNCALIBRATED},
)
