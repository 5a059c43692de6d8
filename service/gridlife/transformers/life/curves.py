"""The life curve of insulation ageing, adjusted for a unit's design and stress."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes import States
from gridlife.engine.paper import life_ratio
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, Schema
from gridlife.lifetimes.models.families import two_point
from gridlife.transformers.life.notices import notice
from gridlife.transformers.life.parameters import TransformerLifeParameters
from gridlife.transformers.life.schemas import LifeFactors

_SHORTEST_YEARS = 1e-6


class AppliedAdjustment(Schema):
    """One change to the life curve."""

    factor: str
    """`hot_spot_table`, `hot_spot_paper_formula`, or a name in the parameters' `adjustments`."""
    change_years: list[float]
    """To the mean time in each of the grades 1 to 4."""
    total_years: float


@dataclass(frozen=True)
class AdjustedCurve:
    states: States
    adjustments: list[AppliedAdjustment]
    warnings: list[Notice]


def adjust(factors: LifeFactors, parameters: TransformerLifeParameters) -> AdjustedCurve:
    """Changes by state first, then totals in proportion. Each state keeps its shape.

    Raises `Invalid` with the code `life_not_positive` if they use up a state.
    """
    table, base = parameters.adjustments, np.array(parameters.life_curve.mean_years)
    means = base.copy()
    applied: list[AppliedAdjustment] = []
    warnings: list[Notice] = []

    def apply(factor: str, change: Floats) -> None:
        means[:] = means + change
        applied.append(
            AppliedAdjustment(
                factor=factor, change_years=change.tolist(), total_years=float(change.sum())
            )
        )
        if means.min() < _SHORTEST_YEARS:
            state = int(means.argmin())
            raise Invalid(
                f"The adjustments for {', '.join(each.factor for each in applied)} leave "
                f"{means[state]:.3g} years in grade {state + 1}, but a life must be positive. "
                "Check the unit's data, or give an expert's mean_years and p10_years.",
                code="life_not_positive",
            )

    if factors.upgraded_paper:
        apply("upgraded_paper", np.array(table.upgraded_paper))

    reference = parameters.reference_hot_spot_c
    hot_spot = reference if factors.hot_spot_c is None else factors.hot_spot_c
    if hot_spot < reference:
        warnings.append(notice("cooler_not_credited", hot_spot_c=hot_spot, reference_c=reference))
    elif hot_spot > reference and parameters.temperature_rule == "table":
        kept = np.maximum(1 + np.array(table.hot_spot_10_c_higher) / base, 0.0)
        steps = (hot_spot - reference) / 10
        # The row is added as it stands. Heat beyond it shortens upgraded paper's extra years too.
        after_row = means + base * (kept ** min(steps, 1) - 1)
        apply("hot_spot_table", after_row * kept ** max(steps - 1, 0) - means)
    elif hot_spot > reference:
        upgraded = factors.upgraded_paper
        energy = parameters.upgraded_ea_kj_per_mol if upgraded else parameters.kraft_ea_kj_per_mol
        apply("hot_spot_paper_formula", means * (life_ratio(energy, hot_spot, reference) - 1))

    for factor, years, times in (
        ("leakage_flux", table.leakage_flux, int(factors.leakage_flux)),
        ("no_surge_arrester", table.no_surge_arrester, int(factors.no_surge_arrester)),
        ("out_of_phase_closing", table.out_of_phase_closing, factors.out_of_phase_closings),
        ("closing_onto_earth", table.closing_onto_earth, factors.closings_onto_earth),
    ):
        if times:
            apply(factor, years * (times if table.count_every_event else 1) * means / means.sum())
        if times > 1 and not table.count_every_event:
            warnings.append(notice("events_counted_once", factor=factor, times=times))

    curve = parameters.life_curve
    states = _stretched(tuple(curve.mean_years), tuple(curve.p10_years), tuple(means.tolist()))
    return AdjustedCurve(states, applied, warnings)


@lru_cache(maxsize=1024)
def _stretched(base: tuple[float, ...], p10: tuple[float, ...], means: tuple[float, ...]) -> States:
    return States(
        tuple(
            two_point(mean, tenth).stretched(adjusted / mean)
            for mean, tenth, adjusted in zip(base, p10, means, strict=True)
        )
    )
