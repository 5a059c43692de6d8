"""An amount of money in a request: a number, or a distribution where it is uncertain."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Tag, model_validator

from gridlife.engine import distributions
from gridlife.kit.economics import Amount
from gridlife.kit.schemas import Schema


class _Range(Schema):
    min: Amount
    max: Amount

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min >= self.max:
            raise ValueError("min must be below max; for a certain amount, give a number")
        return self


class _PeakedRange(_Range):
    mode: Amount
    """The likeliest amount."""

    @model_validator(mode="after")
    def _peak_inside(self) -> Self:
        if not self.min <= self.mode <= self.max:
            raise ValueError("mode must lie from min to max")
        return self


class UniformAmount(_Range):
    """Any amount from `min` to `max` is as likely as another."""

    distribution: Literal["uniform"]


class TriangularAmount(_PeakedRange):
    """The density falls in straight lines from `mode` to `min` and `max`."""

    distribution: Literal["triangular"]


class PertAmount(_PeakedRange):
    """A beta distribution with mean (min + 4 mode + max) / 6."""

    distribution: Literal["pert"]


class NormalAmount(Schema):
    """A normal distribution, cut off at zero."""

    distribution: Literal["normal"]
    mean: Amount
    std: Amount


def _form(value: object) -> str | None:
    if isinstance(value, dict):
        name = value.get("distribution")
        return name if isinstance(name, str) else None
    return getattr(value, "distribution", "number")


Money = Annotated[
    Annotated[Amount, Tag("number")]
    | Annotated[UniformAmount, Tag("uniform")]
    | Annotated[TriangularAmount, Tag("triangular")]
    | Annotated[PertAmount, Tag("pert")]
    | Annotated[NormalAmount, Tag("normal")],
    Discriminator(
        _form,
        custom_error_type="unknown_distribution",
        custom_error_message=(
            "give a number, or an object whose `distribution` is "
            "normal, pert, triangular or uniform"
        ),
    ),
]


def distribution_of(amount: Money) -> distributions.Distribution:
    match amount:
        case UniformAmount():
            return distributions.Uniform(amount.min, amount.max)
        case TriangularAmount():
            return distributions.Triangular(amount.min, amount.mode, amount.max)
        case PertAmount():
            return distributions.Pert(amount.min, amount.mode, amount.max)
        case NormalAmount() if amount.std > 0:
            return distributions.PositiveNormal(amount.mean, amount.std)
        case NormalAmount():
            return distributions.Fixed(amount.mean)
        case _:
            return distributions.Fixed(amount)
