"""The remaining life of a component that is working today."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np
from pydantic import ValidationError
from sqlalchemy.orm import Session

from gridlife.core.parameters.store import load
from gridlife.engine.grading import UNGRADED, Bands, Condition
from gridlife.engine.lifetimes import Aged, ByGrade, States, mean_and_std
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterChoice
from gridlife.lifetimes.models.notices import falling_hazard, grade_curves_cross, notice
from gridlife.lifetimes.models.parameters import GRADE_BANDS
from gridlife.lifetimes.models.residual_schemas import (
    ComponentLife,
    GammaTime,
    LifePercentiles,
    ResidualLife,
    ResidualLifeRequest,
    ResidualLifeResult,
)
from gridlife.lifetimes.models.schemas import spec_of

_PERCENTS = (5, 10, 50, 90, 95)
_UNLIKELY = math.log(0.001)
_IMPOSSIBLE = -1e9
"""A log survival beyond which rounding would swamp the remaining life."""
_NEGLIGIBLE = 1e-6


def calculate(session: Session, request: ResidualLifeRequest) -> ResidualLifeResult:
    components = [request, *request.compare_with]
    paths = ["", *(f"compare_with[{index}]" for index in range(len(request.compare_with)))]
    bands, versions = request.grade_bands, []
    if isinstance(bands, ParameterChoice):
        stored, version = load(session, GRADE_BANDS, bands, "grade_bands")
        bands = stored
        if any(each.uses_bands for each in components):
            versions.append(version)

    lives = []
    warnings: list[Notice] = []
    for component, path in zip(components, paths, strict=True):
        name = component.name or path or "lifetime"
        today = _today(component, bands.build())
        if today.log_survived[0] < _IMPOSSIBLE:
            field = "years_survived" if component.age_years is None else "age_years"
            raise Invalid(
                "nothing lasts so long by this lifetime. Check the age and the lifetime's figures.",
                code="beyond_lifetime",
                field=f"{path}.{field}".lstrip("."),
            )
        lives.append(_describe(component, name, today, request.horizon_years))
        warnings += _notices(component, name, today)
        if all(component.lifetime != other.lifetime for other in components[: len(lives) - 1]):
            years = request.horizon_years + math.ceil(component.years_survived or 0)
            warnings += grade_curves_cross(component.lifetime.build(), name, years)
    return ResidualLifeResult(
        **dict(lives[0]),
        compared=lives[1:],
        parameters=versions,
        warnings=[*warnings, *_crossings(lives)],
    )


def _today(component: ComponentLife, bands: Bands) -> Aged:
    """The curve that the component is on, and how far along it."""
    lifetime, grade = component.lifetime.build(), component.grade or UNGRADED
    survived = np.array([component.years_survived or 0.0])
    age = np.array([component.age_years]) if component.age_years else survived
    if isinstance(lifetime, ByGrade):
        curve = lifetime.from_grade(grade)
        if component.state and isinstance(lifetime, States):
            curve = lifetime.from_state(component.state)
        elapsed = survived if component.state or grade else age
        return Aged(curve, np.ones(1), elapsed, curve.log_survival(elapsed))
    return lifetime.aged(Condition(age, np.array([grade]), age - survived), bands)


def _describe(component: ComponentLife, name: str, today: Aged, horizon: int) -> ResidualLife:
    years = np.arange(1.0, horizon + 1)
    logs = np.minimum.accumulate(np.concatenate([[0.0], today.log_survival(years)[0]]))
    conditional = 0.0 - np.expm1(np.diff(logs))
    mean, std = mean_and_std(today, 0)
    times = today.quantile(0, np.array(_PERCENTS) / 100)
    lifetime = component.lifetime.build()
    try:
        resolved = spec_of(lifetime)
    except ValidationError:  # at the edge of one form's bounds, and outside the other's
        resolved = component.lifetime
    return ResidualLife(
        name=name,
        mean_years=mean,
        std_years=std,
        percentile_years=LifePercentiles(
            **{f"p{percent}": time for percent, time in zip(_PERCENTS, times, strict=True)}
        ),
        annual_probability=(np.exp(logs[:-1]) * conditional).tolist(),
        cumulative_probability=(0.0 - np.expm1(logs[1:])).tolist(),
        conditional_probability=conditional.tolist(),
        hazard_per_year=today.hazard(years)[0].tolist(),
        lifetime=resolved,
        sojourns=[
            GammaTime(shape=s.shape, scale_years=s.scale, std_years=s.scale * math.sqrt(s.shape))
            for s in lifetime.sojourns
        ]
        if isinstance(lifetime, States)
        else None,
    )


def _notices(component: ComponentLife, name: str, today: Aged) -> Iterator[Notice]:
    lifetime, assessed = component.lifetime.build(), component.state or component.grade
    yield from falling_hazard(lifetime, name)
    if component.grade == 5:
        yield notice("grade_5", name=name)
    if today.log_survived[0] < _UNLIKELY:
        yield notice("outlived_model", name=name)
    if isinstance(lifetime, ByGrade) and component.age_years is not None and assessed:
        yield notice("age_not_used", name=name)


def _crossings(lives: list[ResidualLife]) -> Iterator[Notice]:
    """Where the curve with the longer mean life is the riskier one for some years."""
    for short, long in combinations(sorted(lives, key=lambda life: life.mean_years), 2):
        gap = np.subtract(long.cumulative_probability, short.cumulative_probability)
        if len(years := np.flatnonzero(gap > _NEGLIGIBLE) + 1):
            yield notice(
                "curves_cross",
                longer_lived=long.name,
                shorter_lived=short.name,
                first_year=int(years[0]),
                last_year=int(years[-1]),
            )
