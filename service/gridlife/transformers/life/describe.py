"""Curves and outlooks as the API shows them."""

import math
from datetime import date
from uuid import UUID

import numpy as np

from gridlife.engine.lifetimes import Lifetime, mean_and_std
from gridlife.engine.lifetimes.combined import annual_probability, from_start
from gridlife.kit.schemas import ParameterVersion
from gridlife.lifetimes.models.residual_schemas import GammaTime
from gridlife.transformers.life.curves import AdjustedCurve
from gridlife.transformers.life.evidence import UnitEvidence
from gridlife.transformers.life.notices import notice
from gridlife.transformers.life.outlook import outlook
from gridlife.transformers.life.parameters import TransformerLifeParameters
from gridlife.transformers.life.result import (
    FailureCurve,
    ModelOutlook,
    TransformerCurve,
    TransformerLife,
)
from gridlife.transformers.life.schemas import LifeFactors

ASSUMPTIONS = [
    notice(code) for code in ("independent_models", "parts_not_modelled", "survival_since")
]


def describe_curve(
    curve: AdjustedCurve, factors: LifeFactors, parameters: TransformerLifeParameters
) -> TransformerCurve:
    sojourns = curve.states.sojourns
    return TransformerCurve(
        factors=factors,
        base=parameters.life_curve,
        adjustments=curve.adjustments,
        mean_years=[_tidy(each.mean) for each in sojourns],
        p10_years=[_tidy(float(each.quantile(np.array(0.1)))) for each in sojourns],
        sojourns=[
            GammaTime(shape=s.shape, scale_years=s.scale, std_years=s.scale * math.sqrt(s.shape))
            for s in sojourns
        ],
        total_mean_years=_tidy(curve.states.mean),
    )


def _tidy(years: float) -> float:
    return float(f"{years:.12g}")


def failure_curve(lifetime: Lifetime | None, horizon: int) -> FailureCurve | None:
    if lifetime is None:
        return None
    mean, std = mean_and_std(from_start(lifetime), 0)
    annual = annual_probability(lifetime, horizon)
    return FailureCurve(
        mean_years=mean,
        std_years=std,
        p10_years=float(lifetime.quantile(np.array([0.1]))[0]),
        annual_probability=annual.tolist(),
        cumulative_probability=np.minimum(np.cumsum(annual), 1.0).tolist(),
    )


def describe(
    unit: UnitEvidence,
    parameters: TransformerLifeParameters,
    as_of: date,
    horizon: int,
    versions: list[ParameterVersion],
    transformer_id: UUID | None = None,
) -> TransformerLife:
    seen = outlook(unit, parameters, as_of)
    combined = failure_curve(seen.combined, horizon)
    return TransformerLife(
        status="needs_assessment" if seen.gaps else "assessed",
        warnings=seen.warnings,
        transformer_id=transformer_id,
        as_of=as_of,
        combined=None if seen.gaps else combined,
        incomplete=combined if seen.gaps else None,
        assumptions=ASSUMPTIONS,
        models={
            model: ModelOutlook(
                needs_assessment=bool(life.gaps),
                grade=unit.models[model].grade if model in unit.models else None,
                basis=life.basis,
                state=life.state,
                since=life.since,
                years_survived=life.years_survived,
                life=failure_curve(life.lifetime, horizon),
            )
            for model, life in seen.models.items()
        },
        life_curve=describe_curve(seen.curve, unit.factors, parameters) if seen.curve else None,
        parameters=versions,
    )
