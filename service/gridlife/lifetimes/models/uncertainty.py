"""How well a fitted lifetime's parameters are known."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from gridlife.engine.lifetimes import Herz, Lifetime
from gridlife.engine.uncertain_lifetimes import likely_curves
from gridlife.kit.schemas import Schema

_Row = Annotated[list[Annotated[float, Field(ge=-1e6, le=1e6)]], Field(min_length=1, max_length=2)]


class ParameterUncertainty(Schema):
    """The covariance of the natural logarithms of a curve's parameters, as a fit gives it."""

    parameters: Annotated[
        list[Literal["shape", "scale", "a", "one_plus_a", "b"]], Field(min_length=1, max_length=2)
    ]
    """`shape` and `scale` for Weibull and gamma; for Herz `b`, and `one_plus_a` or, if it is
    above 0, `a`. One that is left out is taken as known."""
    log_covariance: Annotated[list[_Row], Field(min_length=1, max_length=2)]
    """A row and a column for each of `parameters`, in that order."""

    @model_validator(mode="after")
    def _a_covariance(self) -> Self:
        size = len(self.parameters)
        if len(set(self._names)) < size:
            raise ValueError("name each parameter once")
        if [len(row) for row in self.log_covariance] != [size] * size:
            raise ValueError(f"log_covariance needs {size} rows of {size}, one for each parameter")
        matrix = np.array(self.log_covariance)
        rounding = 1e-8 * np.abs(matrix).max()
        if np.abs(matrix - matrix.T).max() > rounding:
            raise ValueError("log_covariance must be symmetric")
        if np.linalg.eigvalsh(matrix)[0] < -rounding:
            raise ValueError(
                "log_covariance has a negative variance, or a correlation beyond 1; "
                "copy it from the fit with all its digits"
            )
        return self

    @property
    def _names(self) -> list[str]:
        return [name.removeprefix("one_plus_") for name in self.parameters]

    def check_against(self, lifetime: Lifetime) -> None:
        if "a" in self.parameters and isinstance(lifetime, Herz) and lifetime.a <= 0:
            raise ValueError("a has no logarithm unless it is above 0; give one_plus_a instead")
        for name in self._names:
            if not isinstance(getattr(lifetime, name, None), int | float):
                raise ValueError(f"uncertainty names {name!r}, which this family does not have")

    def curves(self, lifetime: Lifetime) -> tuple[Lifetime, ...]:
        """Equally likely curves around the fitted one."""
        slopes = np.ones(len(self.parameters))
        if "a" in self.parameters and isinstance(lifetime, Herz):  # The engine takes ln(1 + a).
            slopes[self.parameters.index("a")] = lifetime.a / (1 + lifetime.a)
        covariance = np.array(self.log_covariance) * np.outer(slopes, slopes)
        return likely_curves(lifetime, self._names, covariance)
