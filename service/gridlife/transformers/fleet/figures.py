"""Each unit's risk and the measures that fit it, from a ranking's frozen inputs."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.lifetimes.combined import Survivor
from gridlife.engine.money import Discounting
from gridlife.engine.transformer_fleet import Exposure
from gridlife.transformers.comparison.pricing import TransformerCostPerFailure
from gridlife.transformers.comparison.unit import NEW_WITHOUT_CURVE
from gridlife.transformers.fleet.inputs import FleetUnit, TransformerRankingInputs
from gridlife.transformers.fleet.parameters import StandardTransformerMeasure
from gridlife.transformers.life.curves import adjust
from gridlife.transformers.life.outlook import Outlook, outlook, years_between
from gridlife.transformers.life.schemas import AGEING, MODELS, LifeFactors, ModelName


@dataclass(frozen=True)
class Weighed:
    measure: StandardTransformerMeasure
    cost: float
    crew_hours: float
    risk: Floats
    """A row a start year, a column a year."""
    benefits: Floats


@dataclass(frozen=True)
class Figures:
    unit: FleetUnit
    outlook: Outlook
    exposure: Exposure
    costs: list[TransformerCostPerFailure]
    """Of a failure in each model that has a life."""
    risk: Floats
    measures: list[Weighed]


def figures_of(inputs: TransformerRankingInputs) -> Iterator[Figures]:
    money = Discounting(inputs.discount_rate, inputs.inflation, inputs.horizon_years)
    plain = adjust(LifeFactors(), inputs.life).states
    new_unit = dict.fromkeys(MODELS, NEW_WITHOUT_CURVE.build(plain))
    new_unit[AGEING] = plain.from_state("new")
    wait = years_between(inputs.as_of, date(inputs.first_year, 1, 1))
    for unit in inputs.units:
        view = outlook(unit.evidence, inputs.life, inputs.as_of)
        lifetimes = {
            model: Survivor(life.lifetime.whole, life.lifetime.elapsed + wait)
            for model, life in view.models.items()
            if life.lifetime
        }
        prices = inputs.prices[unit.prices]
        exposure = Exposure(list(lifetimes.values()), money, inputs.plan_years)
        costs = [prices.per_failure[model] for model in lifetimes]
        totals = [each.total for each in costs]
        risk, weighed = exposure.risk(totals), []
        for measure in inputs.fleet.measures:
            if not _fits(measure, unit, view):
                continue
            if not measure.monitors:
                after = new_unit if measure.replaces_unit else _states_after(measure, view)
                renewed = {n: after[model] for n, model in enumerate(lifetimes) if model in after}
                left = exposure.risk_if_renewed(totals, renewed)
            elif prices.monitored is not None:
                milder = [
                    prices.monitored if model in measure.monitors else total
                    for model, total in zip(lifetimes, totals, strict=True)
                ]
                left = exposure.risk_if_milder(totals, milder, measure.economic_life_years)
            else:
                continue
            size = (unit.rating_mva or inputs.fleet.reference_mva) / measure.reference_mva
            factor = size**measure.rating_exponent
            cost = prices.measure_costs.get(measure.name, round(measure.cost * factor))
            benefits = exposure.benefits(risk - left, cost, measure.economic_life_years)
            hours = round(measure.crew_hours * factor, 1)
            weighed.append(Weighed(measure, cost, hours, left, benefits))
        yield Figures(unit, view, exposure, costs, risk, weighed)


def _states_after(measure: StandardTransformerMeasure, view: Outlook) -> dict[ModelName, Lifetime]:
    assert view.curve is not None
    return {model: state.build(view.curve.states) for model, state in measure.state_after.items()}


def _fits(measure: StandardTransformerMeasure, unit: FleetUnit, view: Outlook) -> bool:
    if measure.replaces_unit:
        return bool(view.lifetimes)
    if measure.monitors:
        return not unit.has_monitor and any(view.models[m].lifetime for m in measure.monitors)
    done_on = unit.last_done_on.get(measure.kind or "", date.min)
    for model, state in measure.state_after.items():
        life, grade = view.models[model], unit.evidence.models[model].grade
        if life.lifetime is None or life.since is None or view.curve is None:
            return False
        if not measure.min_grade <= (int(grade[0]) if grade else 1) <= measure.max_grade:
            return False
        # Better oil does not undo what an expert has found of the paper.
        if (state.grade and life.basis != "grade") or done_on >= life.since:
            return False
    return True
