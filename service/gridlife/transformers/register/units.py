"""A transformer as the analyses see it: plain data, which a job can freeze."""

from datetime import date
from typing import Annotated, Literal
from uuid import UUID

from pydantic import ConfigDict, Field

from gridlife.kit.schemas import Code, Name, Schema

TransformerRole = Literal["grid", "generator"]
_Kilovolts = Annotated[float, Field(gt=0, le=2_000)]

_DEGASSED = {"h2", "ch4", "c2h2", "c2h4", "c2h6", "co", "co2"}
_DEGASSED |= {"water_ppm", "water_at_60c_ppm", "breakdown_kv"}
_IMPROVES_ONLY = {
    "inhibitor_top_up": {"inhibitor_percent"},
    "oil_reconditioning": _DEGASSED,
    "reclamping": _DEGASSED,
    "core_rehabilitation": _DEGASSED,
}
"""Any other treatment of the oil can improve every value."""


class TransformerDesign(Schema):
    """How a transformer is built. Null means not known, which is not the same as false."""

    role: TransformerRole | None = None
    """An outage of a grid transformer interrupts customers; of a generator's, production."""
    rating_mva: Annotated[float, Field(gt=0, le=5_000)] | None = None
    voltage_kv: _Kilovolts | None = None
    """Of the highest winding."""
    secondary_voltage_kv: _Kilovolts | None = None
    oil_mass_kg: Annotated[float, Field(ge=50, le=500_000)] | None = None
    """Needed for gassing rates in ml/day."""
    oil_density_kg_m3: Annotated[float, Field(ge=700, le=1_200)] | None = None
    paper: Literal["kraft", "thermally_upgraded"] | None = None
    breathing: Literal["free", "rubber_bag", "sealed"] | None = None
    cooling: Literal["onan", "onaf", "ofan", "ofaf", "ofwf", "odaf", "odwf"] | None = None
    hot_spot_c: Annotated[float, Field(ge=0, le=200)] | None = None
    """The winding's hot spot in ordinary service."""
    inhibited_oil: bool | None = None
    corrosive_oil: bool | None = None
    passivated_oil: bool | None = None
    leakage_flux: bool | None = None
    """An old design in which leakage flux heats the windings."""
    tap_changer: Literal["none", "off_load", "on_load_oil", "on_load_vacuum"] | None = None
    tap_changer_gas_exchange: bool | None = None
    """The tap changer shares oil or a conservator with the main tank."""
    core_steel: Literal["oriented", "non_oriented"] | None = None
    core_through_bolts: bool | None = None
    surge_arrester: bool | None = None
    barriers: Annotated[list[Code], Field(max_length=50)] | None = None
    """Those fitted, as codes of the catalogue's barriers."""


class TransformerUnitEvent(Schema):
    model_config = ConfigDict(frozen=True)

    kind: Code
    occurred_on: date


class TransformerUnitMeasure(Schema):
    model_config = ConfigDict(frozen=True)

    kind: Code
    done_on: date
    treats_oil: bool = False
    """It may make oil values better, or gas levels lower, than the sample before it showed."""

    def can_improve(self, quantity: str) -> bool:
        """`quantity` is a gas or an oil test, named as in a sample."""
        return self.treats_oil and quantity in _IMPROVES_ONLY.get(self.kind, (quantity,))


class TransformerUnit(Schema):
    model_config = ConfigDict(frozen=True)

    id: UUID
    label: str
    """Its name, else its external id, else its site."""
    external_id: str | None = None
    site: str | None = None
    district: str | None = None
    installed_year: int | None = None
    retired_on: date | None = None
    design: TransformerDesign = TransformerDesign()
    events: list[TransformerUnitEvent] = []
    """Oldest first, without voided ones. So are the measures."""
    measures: list[TransformerUnitMeasure] = []


class TransformerFilter(Schema):
    """All that are given must hold."""

    external_id: Name | None = None
    site: Name | None = None
    district: Name | None = None
    role: TransformerRole | None = None
