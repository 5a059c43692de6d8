"""From a job's inputs to what the engine takes."""

from functools import cached_property

import numpy as np

from gridlife.engine import transformer_costs
from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.lifetimes.combined import Survivor
from gridlife.engine.money import Discounting
from gridlife.engine.transformer_costs import Expected, Measure
from gridlife.transformers.comparison.inputs import (
    FrozenTransformerAlternative,
    TransformerComparisonInputs,
)
from gridlife.transformers.comparison.pricing import normalised


class Study:
    def __init__(self, inputs: TransformerComparisonInputs, effect_share: float = 1) -> None:
        """`effect_share` is how much of each change in the consequences is credited."""
        self.inputs, self.effect_share = inputs, effect_share
        self.names = [each.model for each in inputs.models]
        self.money = Discounting(inputs.discount_rate, inputs.inflation, inputs.horizon_years)
        self.curve, self.new_curve = inputs.life_curve.build(), inputs.new_unit_curve.build()
        self.repair = np.array([each.repair_cost for each in inputs.consequences.scenarios])
        self.outage = np.array([each.outage_cost for each in inputs.consequences.scenarios])

    @cached_property
    def lifetimes(self) -> list[Lifetime]:
        lives = [(each.state.build(self.curve), each.years_survived) for each in self.inputs.models]
        return [Survivor(life, years) if years else life for life, years in lives]

    @cached_property
    def new_unit(self) -> list[Lifetime]:
        return [each.new_unit.build(self.new_curve) for each in self.inputs.models]

    @cached_property
    def expected(self) -> list[Expected]:
        return [self._expected(alternative) for alternative in self.inputs.alternatives]

    def measures(self, alternative: FrozenTransformerAlternative) -> list[Measure]:
        """A replacement leaves the old unit's design and stress behind."""
        curve, measures = self.curve, []
        for each in alternative.measures:
            curve = self.new_curve if each.replaces_unit else curve
            after = {
                self.names.index(m): state.build(curve) for m, state in each.state_after.items()
            }
            life, outage = each.economic_life_years, each.planned_outage_cost
            measures.append(Measure(each.offset_years, each.cost, life, outage, after))
        return measures

    def scenario_probabilities(self, alternative: FrozenTransformerAlternative) -> Floats:
        """By year, model and scenario. Of two changes in force, the later one counts."""
        today = [self.inputs.consequences.probabilities(model) for model in self.names]
        table = np.tile(today, (self.money.horizon, 1, 1))
        for measure in alternative.measures:
            if change := measure.consequences_after:
                begin = measure.offset_years
                years = slice(begin, begin + (change.lasts_years or self.money.horizon))
                models = [m in (change.models or self.names) for m in self.names]
                table[years, models] = normalised(change.probabilities)
        return np.asarray(self.effect_share * table + (1 - self.effect_share) * np.array(today))

    def _expected(self, alternative: FrozenTransformerAlternative) -> Expected:
        table = self.scenario_probabilities(alternative)
        repair, outage = ((table * costs).sum(axis=2) for costs in (self.repair, self.outage))
        measures = self.measures(alternative)
        return transformer_costs.expected_cost(self.lifetimes, measures, repair, outage, self.money)


def cheaper(one: float, other: float) -> bool:
    """By more than rounding."""
    return one < other - 1e-9 * abs(other) - 1e-6


def ranks(totals: list[float]) -> list[int]:
    return [1 + sum(cheaper(other, total) for other in totals) for total in totals]
