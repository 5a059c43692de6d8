"""The unit-cost catalogue: what new components and new lines cost, and what succeeds what."""

from collections import Counter
from typing import Annotated, Self

from pydantic import Field, model_validator

from gridlife.assets.catalogue.schemas import Unit
from gridlife.core.parameters.store import ParameterKind
from gridlife.kit.schemas import Code, Currency, Schema, Year

Hours = Annotated[float, Field(ge=0, le=1e6)]
Life = Annotated[float, Field(ge=1, le=200)]
Price = Annotated[float, Field(ge=0.01, le=1e10)]


class UnitCost(Schema):
    """What it costs to take out one unit of a component and put in a new one."""

    kind: Code
    material: Code | None = None
    """Of the new component. If absent, any material that has no entry of its own."""
    unit: Unit = "piece"
    """A price per m also serves quantities in km, and the other way round."""
    price_per_unit: Price
    """Material and labour."""
    crew_hours_per_unit: Hours
    economic_life_years: Life


class Successor(Schema):
    """The material that is usually put in when a component is replaced."""

    kind: Code
    material: Code | None = None
    """Of the old component. If absent, any material that has no entry of its own."""
    new_material: Code


class Mobilisation(Schema):
    """Bringing crew and machines to a line, once for each job."""

    price: Annotated[float, Field(ge=0, le=1e10)]
    crew_hours: Hours


class Demolition(Schema):
    """Taking down an old line."""

    price_per_km: Annotated[float, Field(ge=0, le=1e10)]
    crew_hours_per_km: Hours


class NewLineCost(Schema):
    """Building an overhead line."""

    price_per_km: Price
    crew_hours_per_km: Hours
    economic_life_years: Life
    kinds: Annotated[list[Code], Field(min_length=1, max_length=100)] = [
        *("conductor", "insulator", "pole", "crossarm", "foundation"),
        *("joint", "guy", "tie", "earth_wire"),
    ]
    """The kinds of component that the price includes."""


class UnitCosts(Schema):
    """Prices and crew hours for replacing components and renewing lines."""

    currency: Currency = "NOK"
    price_year: Year
    example_prices: bool = False
    """The prices are only examples. Every result that rests on them warns."""
    components: Annotated[list[UnitCost], Field(max_length=2000)]
    successors: Annotated[list[Successor], Field(max_length=2000)] = []
    """A component with no entry here is replaced by one of its own material."""
    mobilisation: Mobilisation
    new_line: NewLineCost | None = None
    """Without it, a renewal is priced component by component."""
    demolition: Demolition | None = None
    """Goes with `new_line`."""

    @model_validator(mode="after")
    def _unambiguous(self) -> Self:
        if (self.new_line is None) != (self.demolition is None):
            raise ValueError("give both new_line and demolition, or neither")
        keys = [
            ("price per piece" if c.unit == "piece" else "price per length", c.kind, c.material)
            for c in self.components
        ] + [("successor", each.kind, each.material) for each in self.successors]
        for (what, kind, material), count in Counter(keys).items():
            if count > 1:
                raise ValueError(f"{described(kind, material)} has more than one {what}; keep one")
        return self


def described(kind: str, material: str | None) -> str:
    return f"{kind} ({material})" if material else kind


_EXAMPLES: list[tuple[str, Unit, float, float, float]] = [
    ("conductor", "piece", 12_000, 8, 35),
    ("conductor", "km", 200_000, 130, 35),
    ("insulator", "piece", 4_000, 3, 35),
    ("pole", "piece", 35_000, 20, 35),
    ("crossarm", "piece", 9_000, 6, 35),
    ("foundation", "piece", 18_000, 14, 35),
    ("joint", "piece", 2_500, 2, 25),
    ("guy", "piece", 5_000, 4, 30),
    ("tie", "piece", 1_500, 1.5, 25),
    ("switch", "piece", 60_000, 16, 25),
    ("earth_wire", "piece", 5_000, 4, 35),
    ("earth_wire", "km", 80_000, 60, 35),
    ("cable", "m", 1_200, 0.6, 40),
    ("pipe", "m", 6_000, 2, 80),
    ("transformer", "piece", 150_000, 24, 35),
]

UNIT_COSTS = ParameterKind(
    name="unit-costs",
    summary="Prices, crew hours and economic lives of new components and lines.",
    content=UnitCosts,
    shipped={
        "default": UnitCosts(
            price_year=2015,
            example_prices=True,
            components=[
                UnitCost(
                    kind=kind,
                    unit=unit,
                    price_per_unit=price,
                    crew_hours_per_unit=hours,
                    economic_life_years=life,
                )
                for kind, unit, price, hours, life in _EXAMPLES
            ],
            successors=[
                Successor(kind="conductor", new_material="bll"),
                Successor(kind="insulator", new_material="composite"),
                Successor(kind="pole", material="salt", new_material="creosote"),
                Successor(kind="crossarm", new_material="aluminium"),
                Successor(kind="cable", new_material="xlpe"),
                Successor(kind="pipe", new_material="pe"),
            ],
            mobilisation=Mobilisation(price=20_000, crew_hours=12),
            new_line=NewLineCost(
                price_per_km=1_000_000, crew_hours_per_km=500, economic_life_years=35
            ),
            demolition=Demolition(price_per_km=90_000, crew_hours_per_km=80),
        )
    },
)
