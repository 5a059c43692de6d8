"""Ranks the units of a fleet, and tells the result."""

import math
from collections.abc import Iterator
from statistics import median

import numpy as np

from gridlife.core.jobs.kinds import Progress
from gridlife.engine.arrays import Floats
from gridlife.kit.schemas import Notice
from gridlife.transformers.fleet.figures import Figures, Weighed, figures_of
from gridlife.transformers.fleet.inputs import TransformerRankingInputs
from gridlife.transformers.fleet.notices import notice, summed_up
from gridlife.transformers.fleet.result import (
    RankBy,
    RankedTransformer,
    TransformerFleetGrades,
    TransformerFleetMeasure,
    TransformerFleetTotals,
    TransformerRanking,
)
from gridlife.transformers.life.schemas import AGEING

_UNASSESSED = {"estimate_needed", "estimate_outdated"}
_COSTLY = 2
"""Times the median cost per failure, from which that is given as a reason."""


def run(inputs: TransformerRankingInputs, progress: Progress) -> TransformerRanking:
    usual = median(inputs.prices[u.prices].per_failure[AGEING].total for u in inputs.units)
    units: list[RankedTransformer] = []
    failures, risk = np.zeros((2, inputs.horizon_years))
    for figures in figures_of(inputs):
        progress(len(units) / len(inputs.units))
        units.append(_unit(inputs, figures, usual))
        failures += figures.exposure.probability
        risk += figures.risk
    _rank(units, inputs.rank_by)
    urgent = [unit.label for unit in units if unit.assess_first]
    names = ", ".join(urgent[:5]) + (", …" if urgent[5:] else "")
    first = inputs.first_year
    return TransformerRanking(
        as_of=inputs.as_of,
        first_year=first,
        currency=inputs.currency,
        rank_by=inputs.rank_by,
        near_term_years=inputs.near_term_years,
        years=list(range(first, first + inputs.horizon_years)),
        start_years=list(range(first, first + inputs.plan_years)),
        totals=_totals(units, failures, risk),
        transformers=units,
        parameters=inputs.parameters,
        warnings=[
            *[notice("transformers_need_assessment", count=len(urgent), names=names)]
            * bool(urgent),
            *inputs.warnings,
            *summed_up([unit.rests_on for unit in units]),
        ],
    )


def _rank(units: list[RankedTransformer], rank_by: RankBy) -> None:
    """Of those to assess first, the worst grade goes first, then the costliest failure."""

    def figure(unit: RankedTransformer) -> tuple[float, float]:
        measure = unit.near_term_risk if rank_by == "near_term_risk" else unit.risk_present_value
        if rank_by == "benefit":
            measure = max((each.best_benefit for each in unit.measures), default=-math.inf)
        return -measure, -unit.risk_present_value

    def urgency(unit: RankedTransformer) -> tuple[float, float]:
        if not unit.assess_first:
            return math.inf, 0
        grades = [str(r.values["grade"]) for r in unit.reasons if r.code == "assess_first"]
        grades += ["4-" for r in unit.reasons if r.code == "oil_beyond_curve"]  # Its stand-in.
        worst = max((int(grade[0]) for grade in grades), default=0)
        return -worst, -unit.repair_cost_per_failure - unit.outage_cost_per_failure

    units.sort(key=figure)
    for place, unit in enumerate(units, 1):
        unit.rank_by_figures = place
    units.sort(key=urgency)
    for place, unit in enumerate(units, 1):
        unit.rank = place


def _unit(inputs: TransformerRankingInputs, figures: Figures, usual: float) -> RankedTransformer:
    unit, exposure, near = figures.unit, figures.exposure, inputs.near_term_years
    grades = {model: known.grade for model, known in unit.evidence.models.items()}
    measures = [_measure(each, inputs.first_year) for each in figures.measures]
    paying = (each for each in measures if each.best_benefit > 0)
    best = max(paying, key=lambda each: each.best_benefit, default=None)
    repair, outage = _per_failure(inputs, figures)
    reasons = list(_alarms(figures))
    assess_first = bool(reasons)
    if not assess_first:
        reasons += _driver(figures, near)
    if usual and repair + outage >= _COSTLY * usual:
        reasons.append(notice("costly_failure", times=round((repair + outage) / usual, 1)))
    if best:
        reasons.append(notice("measure_pays", measure=best.name, year=str(best.best_year)))
    elif measures and not assess_first:
        reasons.append(notice("nothing_pays"))
    discounted, year = figures.risk * exposure.money.weights, unit.evidence.installed_year
    return RankedTransformer(
        transformer_id=unit.transformer_id,
        label=unit.label,
        site=unit.site,
        district=unit.district,
        rating_mva=unit.rating_mva,
        age_years=None if year is None else max(inputs.as_of.year - year, 0),
        grades=TransformerFleetGrades.model_validate(grades),
        worst_grade=max((int(grade[0]) for grade in grades.values() if grade), default=None),
        last_sampled_on=unit.last_sampled_on,
        needs_assessment=bool(figures.outlook.gaps),
        assess_first=assess_first,
        rank=0,
        rank_by_figures=0,
        failure_probability=exposure.probability.round(9).tolist(),
        near_term_probability=round(float(exposure.probability[:near].sum()), 9),
        repair_cost_per_failure=round(repair, 2),
        outage_cost_per_failure=round(outage, 2),
        risk_present_value=round(float(discounted.sum()), 2),
        near_term_risk=round(float(discounted[:near].sum()), 2),
        measures=measures,
        best_measure=best.name if best else None,
        best_year=best.best_year if best else None,
        best_benefit=best.best_benefit if best else None,
        reasons=reasons,
        rests_on=[*filter(_worth_telling, figures.outlook.warnings), *unit.rests_on],
    )


def _worth_telling(each: Notice) -> bool:
    """That normal gas adds no risk holds for nearly every unit, and is no gap in its data."""
    return each.code != "no_life_for_grade" or str(each.values["grade"])[0] != "1"


def _per_failure(inputs: TransformerRankingInputs, figures: Figures) -> tuple[float, float]:
    """Repair and outage. Where the models' costs differ, by their shares of the failures."""
    costs = figures.costs or [inputs.prices[figures.unit.prices].per_failure[AGEING]]
    exposure = figures.exposure
    if all(each == costs[0] for each in costs) or not (failures := exposure.probability.sum()):
        return costs[0].repair, costs[0].outage
    repair = exposure.risk([each.repair for each in costs]).sum() / failures
    return float(repair), float(exposure.risk([each.outage for each in costs]).sum() / failures)


def _alarms(figures: Figures) -> Iterator[Notice]:
    """A missing sample is none: it would put a new unit ahead of one known to be worn."""
    for gap in figures.outlook.gaps:
        if gap.code in _UNASSESSED:
            yield notice("assess_first", model=gap.values["model"], grade=gap.values["grade"])
        elif gap.code == "spent_oil":
            yield notice("oil_beyond_curve")
        elif gap.code == "outlived_model":
            yield notice("life_beyond_curve", model=gap.values["model"])
    if figures.outlook.models[AGEING].lifetime is None:
        yield notice("risk_unknown")


def _driver(figures: Figures, years: int) -> list[Notice]:
    models = list(figures.outlook.lifetimes)
    model = models[figures.exposure.likeliest(years)]
    basis = figures.outlook.models[model].basis
    if basis in ("estimate", "age"):
        return [notice(f"driven_by_{basis}", model=model)]
    grade = figures.unit.evidence.models[model].grade or ""
    return [notice("driven_by_grade", model=model, grade=grade)]


def _measure(weighed: Weighed, first_year: int) -> TransformerFleetMeasure:
    benefits: list[float] = weighed.benefits.round(2).tolist()
    return TransformerFleetMeasure(
        name=weighed.measure.name,
        cost=weighed.cost,
        crew_hours=weighed.crew_hours,
        economic_life_years=weighed.measure.economic_life_years,
        replaces_unit=weighed.measure.replaces_unit,
        benefits=benefits,
        best_year=first_year + benefits.index(max(benefits)),
        best_benefit=max(benefits),
    )


def _totals(
    units: list[RankedTransformer], failures: Floats, risk: Floats
) -> TransformerFleetTotals:
    best = [each for unit in units for each in unit.measures if each.name == unit.best_measure]
    return TransformerFleetTotals(
        transformers=len(units),
        needing_assessment=sum(unit.needs_assessment for unit in units),
        failures=failures.round(9).tolist(),
        risk_cost=risk.round(2).tolist(),
        risk_present_value=round(math.fsum(unit.risk_present_value for unit in units), 2),
        units_that_pay=len(best),
        best_benefit=round(math.fsum(each.best_benefit for each in best), 2),
        best_cost=round(math.fsum(each.cost for each in best), 2),
        best_crew_hours=round(math.fsum(each.crew_hours for each in best), 2),
    )
