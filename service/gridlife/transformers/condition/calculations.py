"""Grading values that are not stored."""

from datetime import date
from typing import Annotated, Self

from pydantic import Field, model_validator

from gridlife.kit.schemas import (
    Day,
    ParameterChoice,
    ParameterVersion,
    Schema,
    Warnings,
    with_example,
)
from gridlife.transformers.condition.findings import GasFindings, OilQuality
from gridlife.transformers.condition.gas import FAULT_GASES, GasEvidence, gas_warnings, grade_gases
from gridlife.transformers.condition.oil import OIL_VALUES, grade_oil, oil_warnings
from gridlife.transformers.condition.thresholds import Equipment, TransformerThresholds
from gridlife.transformers.condition.values import Taken, span_of
from gridlife.transformers.oil_samples.schemas import DissolvedGases, OilTests


def _taken(readings: DissolvedGases | OilTests, day: date | None = None) -> dict[str, Taken]:
    return {name: Taken(span_of(each), None, day) for name, each in readings.reported().items()}


class EarlierGasSample(Schema):
    sampled_on: Day
    ppm: DissolvedGases


class GasDiagnosisRequest(Schema):
    model_config = with_example(
        ppm={"h2": 4, "ch4": 5, "c2h2": 2, "c2h4": 140, "c2h6": 2, "co": 268, "co2": 5218}
    )

    ppm: DissolvedGases
    sampled_on: Day | None = None
    previous: EarlierGasSample | None = None
    """Gives gassing rates. It needs `sampled_on`."""
    oil_mass_kg: Annotated[float, Field(ge=0.1, le=500_000)] | None = None
    """Gives the rates in ml/day too, which the core criteria use."""
    oil_density_kg_m3: Annotated[float, Field(ge=700, le=1_200)] | None = None
    tap_changer_gas_exchange: bool = False
    equipment: Equipment = "power_transformer"
    """Changes only the limit on CH4/H2 for partial discharge."""
    oil_hotter_than_load_explains: bool = False
    burnt_laminations_seen: bool = False
    thresholds: ParameterChoice = ParameterChoice()

    @model_validator(mode="after")
    def _can_be_graded(self) -> Self:
        if self.ppm.reported().keys().isdisjoint(FAULT_GASES):
            raise ValueError(f"ppm needs at least one of {', '.join(FAULT_GASES)}")
        if self.previous and not (self.sampled_on and self.sampled_on > self.previous.sampled_on):
            raise ValueError("a rate needs sampled_on, at least a day after previous.sampled_on")
        return self


class GasDiagnosis(GasFindings):
    warnings: Warnings
    parameters: list[ParameterVersion]


class OilQualityRequest(Schema):
    model_config = with_example(
        oil={"acidity_mg_koh_per_g": 0.09, "interfacial_tension_mn_per_m": 24, "breakdown_kv": 61}
    )

    oil: OilTests
    thresholds: ParameterChoice = ParameterChoice()

    @model_validator(mode="after")
    def _can_be_judged(self) -> Self:
        if self.oil.reported().keys().isdisjoint(OIL_VALUES):
            raise ValueError(f"oil needs at least one of {', '.join(OIL_VALUES)}")
        return self


class OilQualityResult(OilQuality):
    warnings: Warnings
    parameters: list[ParameterVersion]


def diagnose(
    request: GasDiagnosisRequest, limits: TransformerThresholds, version: ParameterVersion
) -> GasDiagnosis:
    previous = request.previous
    evidence = GasEvidence(
        _taken(request.ppm, request.sampled_on),
        _taken(previous.ppm, previous.sampled_on) if previous else {},
        oil_mass_kg=request.oil_mass_kg,
        oil_density_kg_m3=request.oil_density_kg_m3,
        tap_changer_shares_gas=request.tap_changer_gas_exchange,
        equipment=request.equipment,
        oil_hotter_than_load_explains=request.oil_hotter_than_load_explains,
        burnt_laminations_seen=request.burnt_laminations_seen,
    )
    gas = grade_gases(evidence, limits)
    warnings = {notice.message: notice for notice in gas_warnings(evidence, gas, limits)}
    return GasDiagnosis(**dict(gas), warnings=list(warnings.values()), parameters=[version])


def judge_oil(
    request: OilQualityRequest, limits: TransformerThresholds, version: ParameterVersion
) -> OilQualityResult:
    oil = grade_oil(_taken(request.oil), limits)
    return OilQualityResult(**dict(oil), warnings=list(oil_warnings(oil)), parameters=[version])
