"""From consequences to the cost of a failure. Pure: the tariff is handed in."""

from collections.abc import Sequence

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.transformer_costs import lost_production
from gridlife.kit.schemas import Schema
from gridlife.reliability.tariffs.pricing import Tariff
from gridlife.transformers.comparison.consequences import (
    Model,
    TransformerConsequences,
    TransformerInterruption,
    TransformerProduction,
)


class PricedTransformerScenario(Schema):
    name: str
    probability: float
    repair_cost: float
    outage_months: float | None
    outage_cost: float
    """As given, or the expected interruption cost plus the lost production."""
    unit_replaced: bool


class PricedTransformerInterruption(Schema):
    duration_minutes: float
    probability: float
    cost: float


class TransformerCostPerFailure(Schema):
    """Expected, in today's prices."""

    repair: float
    outage: float
    total: float


class PricedTransformerConsequences(Schema):
    per_failure: TransformerCostPerFailure
    """By the scenarios' own probabilities, before any measure."""
    scenarios: list[PricedTransformerScenario]
    probabilities_by_model: dict[Model, list[float]]
    interruptions: list[PricedTransformerInterruption]

    def probabilities(self, model: Model) -> list[float]:
        return self.probabilities_by_model.get(model) or [s.probability for s in self.scenarios]

    def of_model(self, model: Model) -> TransformerCostPerFailure:
        return per_failure(self.scenarios, self.probabilities(model))


def normalised(probabilities: Sequence[float]) -> list[float]:
    """Thirds written as 0.333 sum to 1 only nearly."""
    total = sum(probabilities)
    return [each / total for each in probabilities]


def per_failure(
    scenarios: Sequence[PricedTransformerScenario], probabilities: Sequence[float]
) -> TransformerCostPerFailure:
    pairs = list(zip(normalised(probabilities), scenarios, strict=True))
    repair = sum(p * scenario.repair_cost for p, scenario in pairs)
    outage = sum(p * scenario.outage_cost for p, scenario in pairs)
    return TransformerCostPerFailure(repair=repair, outage=outage, total=repair + outage)


def price(given: TransformerConsequences, tariff: Tariff | None) -> PricedTransformerConsequences:
    """The tariff may be None unless `given.needs_tariff`."""
    interruptions = _interruptions(given.interruption, tariff) if given.interruption else []
    interruption = sum(each.probability * each.cost for each in interruptions)
    production = production_cost(given.production, [s.outage_months or 0 for s in given.scenarios])
    probabilities = normalised([each.probability for each in given.scenarios])
    scenarios = [
        PricedTransformerScenario(
            name=each.name,
            probability=probability,
            repair_cost=each.repair_cost,
            outage_months=each.outage_months,
            outage_cost=(each.outage_cost or 0) + interruption + float(lost),
            unit_replaced=each.unit_replaced,
        )
        for each, probability, lost in zip(given.scenarios, probabilities, production, strict=True)
    ]
    return PricedTransformerConsequences(
        per_failure=per_failure(scenarios, probabilities),
        scenarios=scenarios,
        probabilities_by_model={m: normalised(p) for m, p in given.probabilities_by_model.items()},
        interruptions=interruptions,
    )


def production_cost(production: TransformerProduction | None, months: Sequence[float]) -> Floats:
    if production is None:
        return np.zeros(len(months))
    values = [
        r.value_per_year or (r.inflow_gwh_per_year or 0) * 1e6 * (production.price_per_kwh or 0)
        for r in production.reservoirs
    ]
    storage = [r.storage_months for r in production.reservoirs]
    return lost_production(np.array(values), np.array(storage), np.array(months))


def interruption_cost(
    given: TransformerInterruption, tariff: Tariff | None, minutes: float, *, notified: bool = False
) -> float:
    assert tariff is not None
    assert given.mix is not None
    per_kw = tariff.cost_per_kw(given.mix, minutes / 60, notified=notified)
    return float(per_kw) * (given.reference_kw or 0)


def _interruptions(
    given: TransformerInterruption, tariff: Tariff | None
) -> list[PricedTransformerInterruption]:
    probabilities = normalised([each.probability for each in given.durations])
    return [
        PricedTransformerInterruption(
            duration_minutes=each.duration_minutes,
            probability=probability,
            cost=interruption_cost(given, tariff, each.duration_minutes)
            if each.cost is None
            else each.cost,
        )
        for each, probability in zip(given.durations, probabilities, strict=True)
    ]
