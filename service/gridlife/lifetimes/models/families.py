"""The families of lifetime as the API writes them."""

from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from gridlife.engine import lifetimes
from gridlife.kit.schemas import Schema

_GAMMA_SHAPES = (0.2, 100_000)
_SHORTEST_MEAN_YEARS = 0.1

Age = Annotated[float, Field(ge=0, le=100_000)]
MeanYears = Annotated[float, Field(ge=_SHORTEST_MEAN_YEARS, le=100_000, strict=True)]
P10Years = Annotated[float, Field(gt=0, le=100_000, strict=True)]


class WeibullLifetime(Schema):
    """Survival to age t is exp(−(t / scale_years) ^ shape)."""

    family: Literal["weibull"]
    shape: Annotated[float, Field(ge=0.3, le=50)]
    scale_years: Annotated[float, Field(ge=1, le=100_000)]

    def build(self) -> lifetimes.Weibull:
        return lifetimes.Weibull(self.shape, self.scale_years)


class GammaLifetime(Schema):
    """A gamma distribution: give `shape` and `scale_years`, or `mean_years` and `p10_years`."""

    family: Literal["gamma"]
    shape: Annotated[float, Field(ge=_GAMMA_SHAPES[0], le=_GAMMA_SHAPES[1])] | None = None
    scale_years: Annotated[float, Field(gt=0, le=100_000)] | None = None
    mean_years: MeanYears | None = None
    p10_years: P10Years | None = None
    """The time by which one in ten has failed."""

    @model_validator(mode="after")
    def _possible(self) -> Self:
        _one_form(self, ("shape", "scale_years"), ("mean_years", "p10_years"))
        _long_enough(self.build(), "shape and scale_years")
        return self

    def build(self) -> lifetimes.Gamma:
        if self.mean_years is not None and self.p10_years is not None:
            return two_point(self.mean_years, self.p10_years)
        assert self.shape is not None
        assert self.scale_years is not None
        return lifetimes.Gamma(self.shape, self.scale_years)


class HerzLifetime(Schema):
    """Survival beyond age c is (a + 1) / (a + exp(b (t − c))). Give a, b and c, or three ages."""

    family: Literal["herz"]
    a: Annotated[float, Field(gt=-1, le=1e305)] | None = None
    """The ageing factor. Below 0 the hazard falls with age."""
    b_per_year: Annotated[float, Field(ge=1e-9, le=1000)] | None = None
    """The hazard at great ages."""
    c_years: Age | None = None
    """The age before which nothing fails."""
    t100_years: Age | None = None
    """The age that all reach."""
    t50_years: Age | None = None
    """The age that half reach."""
    t10_years: Age | None = None
    """The age that one in ten reaches."""

    @model_validator(mode="after")
    def _possible(self) -> Self:
        _one_form(self, ("a", "b_per_year", "c_years"), ("t100_years", "t50_years", "t10_years"))
        _long_enough(self.build(), "the three ages" if self.a is None else "a and b_per_year")
        return self

    def build(self) -> lifetimes.Herz:
        if self.a is not None and self.b_per_year is not None and self.c_years is not None:
            return lifetimes.Herz(self.a, self.b_per_year, self.c_years)
        t100, t50, t10 = self.t100_years or 0.0, self.t50_years or 0.0, self.t10_years or 0.0
        try:
            return lifetimes.Herz.from_ages(t100, t50, t10)
        except ValueError as error:
            raise ValueError(
                f"t100_years, t50_years and t10_years are {t100:g}, {t50:g} and {t10:g}, "
                f"but {error}"
            ) from None


class StatesLifetime(Schema):
    """A gamma-distributed sojourn in each of the grades 1 to 4; leaving grade 4 is failure."""

    family: Literal["states"]
    mean_years: Annotated[list[MeanYears], Field(min_length=4, max_length=4)]
    """The mean time in each grade, from 1 (as new) to 4."""
    p10_years: Annotated[list[P10Years], Field(min_length=4, max_length=4)]
    """The time by which one in ten has left each grade."""

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for n, pair in enumerate(zip(self.mean_years, self.p10_years, strict=True), start=1):
            check_two_point(*pair, f"state {n}: ")
        return self

    def build(self) -> lifetimes.States:
        pairs = enumerate(zip(self.mean_years, self.p10_years, strict=True), start=1)
        return lifetimes.States(tuple(two_point(*pair, f"state {n}: ") for n, pair in pairs))


class GradeCurvesLifetime(Schema):
    """A gamma-distributed residual life for each grade, counted from the inspection.

    New and ungraded components follow the curve of grade 1, by their age.
    """

    family: Literal["grade_curves"]
    mean_years: Annotated[list[MeanYears], Field(min_length=5, max_length=5)]
    """The mean time to failure from each grade, from 1 (as new) to 5 (worst)."""
    p10_years: Annotated[list[P10Years], Field(min_length=5, max_length=5)]
    """The time by which one in ten of each grade has failed."""

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for grade, (better, worse) in enumerate(pairwise(self.mean_years), start=1):
            if worse > better:
                raise ValueError(
                    f"mean_years of grade {grade + 1} ({worse:g}) must not be above that of grade "
                    f"{grade} ({better:g}): list the grades from 1, as new, to 5, the worst"
                )
        self.build()
        return self

    def build(self) -> lifetimes.GradeCurves:
        pairs = enumerate(zip(self.mean_years, self.p10_years, strict=True), start=1)
        return lifetimes.GradeCurves(tuple(two_point(*pair, f"grade {n}: ") for n, pair in pairs))


AnyLifetime = WeibullLifetime | GammaLifetime | HerzLifetime | StatesLifetime | GradeCurvesLifetime
LifetimeSpec = Annotated[AnyLifetime, Field(discriminator="family")]


def spec_of(lifetime: lifetimes.Lifetime) -> AnyLifetime:
    """The inverse of `build`. Raises `ValidationError` outside the bounds that the API accepts."""
    match lifetime:
        case lifetimes.Weibull(shape, scale):
            return WeibullLifetime(family="weibull", shape=shape, scale_years=scale)
        case lifetimes.Gamma(shape, scale):
            return GammaLifetime(family="gamma", shape=shape, scale_years=scale)
        case lifetimes.Herz(a, b, c):
            return HerzLifetime(family="herz", a=a, b_per_year=b, c_years=c)
        case lifetimes.States(sojourns):
            return StatesLifetime(family="states", **_two_points_of(sojourns))
        case lifetimes.GradeCurves(curves):
            return GradeCurvesLifetime(family="grade_curves", **_two_points_of(curves))
    raise TypeError(f"{type(lifetime).__name__} is not a family of the API")


def _two_points_of(times: tuple[lifetimes.Gamma, ...]) -> dict[str, list[float]]:
    """Rounded, so that equal means stay equal."""
    return {
        "mean_years": [float(f"{time.mean:.12g}") for time in times],
        "p10_years": [float(f"{time.quantile(np.array(0.1)):.12g}") for time in times],
    }


def _one_form(spec: Schema, *forms: tuple[str, ...]) -> None:
    given = tuple(name for form in forms for name in form if getattr(spec, name) is not None)
    if given not in forms:
        choices = " or ".join(f"({', '.join(form)})" for form in forms)
        raise ValueError(f"give either {choices}; got {', '.join(given) or 'none of them'}")


def _long_enough(lifetime: lifetimes.Lifetime, fields: str) -> None:
    if lifetime.mean < _SHORTEST_MEAN_YEARS * (1 - 1e-9):
        raise ValueError(f"{fields} give a mean life under {_SHORTEST_MEAN_YEARS} years")


@lru_cache(maxsize=2**15)  # A fleet repeats the same few lifetimes in every row.
def two_point(mean: float, p10: float, where: str = "") -> lifetimes.Gamma:
    check_two_point(mean, p10, where)
    return lifetimes.Gamma.from_mean_and_p10(mean, p10)


@lru_cache(maxsize=2**15)
def check_two_point(mean: float, p10: float, where: str = "") -> None:
    """Refuses what `two_point` does, without loading a solver: defaults are checked at import."""
    named = f"{where}p10_years ({p10:g})"
    if p10 >= mean:
        raise ValueError(
            f"{named} must be below mean_years ({mean:g}): it is the time by which the first "
            "tenth is gone"
        )
    least, most = (lifetimes.Gamma(k, mean / k).quantile(np.array(0.1)) for k in _GAMMA_SHAPES)
    if not least * (1 - 1e-9) <= p10 <= most * (1 + 1e-9):
        raise ValueError(f"{named} must be from {least:.3g} to {most:.5g} with mean_years {mean:g}")
