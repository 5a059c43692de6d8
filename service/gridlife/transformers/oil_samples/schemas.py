from datetime import date, datetime
from typing import Annotated, Any, Literal, Self
from uuid import UUID

from pydantic import Field, model_validator

from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Day, Name, Record, Schema, Text, Warnings, with_example
from gridlife.transformers.oil_samples.readings import Ppm, Reading, UpTo

MOST = {
    "acidity_mg_koh_per_g": 10,
    "interfacial_tension_mn_per_m": 80,
    "breakdown_kv": 200,
    "water_ppm": 10_000,
    "water_at_60c_ppm": 10_000,
    "inhibitor_percent": 5,
    "colour": 8,
    "dissipation_factor": 20,
    "water_in_paper_percent": 20,
    "furfural_ppm": 1_000,
    "paper_dp": 2_000,
}
TEMPERATURES_C = (-60, 200)
MOST_TDCG_PPM = 6_000_000


class _Readings(Schema):
    def reported(self) -> dict[str, Reading]:
        return {name: reading for name, reading in self if reading is not None}


class DissolvedGases(_Readings):
    """In ppm by volume. Each is a number, a limit such as `"<0.5"`, or null if not reported."""

    h2: Ppm | None = None
    ch4: Ppm | None = None
    c2h2: Ppm | None = None
    c2h4: Ppm | None = None
    c2h6: Ppm | None = None
    co: Ppm | None = None
    co2: Ppm | None = None
    o2: Ppm | None = None
    n2: Ppm | None = None


class OilTests(_Readings):
    """Each is a number, a limit such as `"<2.5"` or `">70"`, or null if not reported."""

    acidity_mg_koh_per_g: Annotated[Reading, UpTo(MOST["acidity_mg_koh_per_g"])] | None = None
    interfacial_tension_mn_per_m: (
        Annotated[Reading, UpTo(MOST["interfacial_tension_mn_per_m"])] | None
    ) = None
    breakdown_kv: Annotated[Reading, UpTo(MOST["breakdown_kv"])] | None = None
    water_ppm: Annotated[Reading, UpTo(MOST["water_ppm"])] | None = None
    """As measured, in mg/kg."""
    water_at_60c_ppm: Annotated[Reading, UpTo(MOST["water_at_60c_ppm"])] | None = None
    """As the laboratory has corrected it to 60 °C."""
    inhibitor_percent: Annotated[Reading, UpTo(MOST["inhibitor_percent"])] | None = None
    colour: Annotated[Reading, UpTo(MOST["colour"])] | None = None
    dissipation_factor: Annotated[Reading, UpTo(MOST["dissipation_factor"])] | None = None
    """Tan δ as a ratio, not in per cent."""
    water_in_paper_percent: Annotated[Reading, UpTo(MOST["water_in_paper_percent"])] | None = None
    furfural_ppm: Annotated[Reading, UpTo(MOST["furfural_ppm"])] | None = None
    """2-FAL in mg/kg."""
    paper_dp: Annotated[Reading, UpTo(MOST["paper_dp"])] | None = None
    """The paper's degree of polymerisation."""


GASES = tuple(DissolvedGases.model_fields)
OIL_TESTS = tuple(OilTests.model_fields)


class _Fields(Schema):
    external_id: Name | None = None
    """The laboratory's number for the sample. Needed to tell two of one day apart."""
    ppm: DissolvedGases = DissolvedGases()
    oil: OilTests = OilTests()
    reported_tdcg_ppm: Annotated[float, Field(ge=0, le=MOST_TDCG_PPM)] | None = None
    """The laboratory's total. It is only compared with the sum of the gases."""
    oil_temperature_c: (
        Annotated[float, Field(ge=TEMPERATURES_C[0], le=TEMPERATURES_C[1])] | None
    ) = None
    laboratory: Name | None = None
    remark: Text | None = None


_EXAMPLE: dict[str, Any] = {
    "transformer_id": "0198c1de-7a00-7000-8000-000000000001",
    "sampled_on": "2024-02-15",
    "ppm": {"h2": 4, "ch4": 5, "c2h2": "<0.5", "c2h4": 140, "c2h6": 2, "co": 268, "co2": 5218},
    "oil": {"acidity_mg_koh_per_g": 0.04, "breakdown_kv": 89, "water_ppm": 5.6, "colour": "<2"},
}


class NewOilSample(_Fields):
    """Needs at least one reading."""

    model_config = with_example(**_EXAMPLE)

    transformer_id: UUID
    sampled_on: Day


class OilSampleChange(_Fields):
    """In `ppm` and `oil` too, only the readings that are sent change."""

    model_config = with_example(ppm={"c2h2": "<0.5"})

    transformer_id: UUID | None = None
    sampled_on: Day | None = None


class OilSample(_Fields, Record):
    transformer_id: UUID
    sampled_on: date
    excluded_at: datetime | None
    exclusion_reason: str | None
    tdcg_ppm: float | None = None
    """The sum of the combustible gases reported; one below its limit counts as nothing."""
    warnings: Warnings = []
    """Doubts about the sample, given its neighbours and the measures logged now."""


class OilSampleExclusion(Schema):
    model_config = with_example(reason="The laboratory confirms that it is from another unit.")

    reason: Annotated[Text, Field(pattern=r"\S")]


class OilSampleFilter(Schema):
    transformer_id: UUID | None = None
    external_id: Name | None = None
    from_date: Day | None = None
    to_date: Day | None = None
    """Both days count."""
    status: Literal["included", "excluded", "all"] = "all"

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.from_date and self.to_date and self.from_date > self.to_date:
            raise ValueError("from_date is after to_date")
        return self


class OilSampleQuery(OilSampleFilter, PageQuery):
    pass
