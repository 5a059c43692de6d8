"""The alternatives simulated on shared random numbers, and their spread."""

import numpy as np

from gridlife.core.jobs.kinds import Progress
from gridlife.engine.arrays import Floats
from gridlife.engine.transformer_costs_simulated import Outcomes, Runs, most_failures, simulate
from gridlife.transformers.comparison.inputs import FrozenTransformerAlternative
from gridlife.transformers.comparison.result import (
    SimulatedTransformerAlternative,
    TransformerExpectedCost,
    TransformerSpread,
)
from gridlife.transformers.comparison.study import Study, ranks

MOST_DRAWS = 100_000_000
_BATCH = 10_000


def draws_per_iteration(study: Study) -> float:
    """An upper estimate of the lives that one iteration draws, over all alternatives."""
    replaced_only = all(each.unit_replaced for each in study.inputs.consequences.scenarios)
    draws = 0.0
    for alternative in study.inputs.alternatives:
        changes = [measure.lifetimes for measure in study.measures(alternative)]
        events = 1.0 + len(changes)
        for model, new in enumerate(study.new_unit):
            given = [study.lifetimes[model], *(each[model] for each in changes if model in each)]
            events += most_failures([new] if replaced_only else [new, *given], study.money.horizon)
        draws += events * len(study.names)
    return draws


def simulated(study: Study, progress: Progress) -> list[SimulatedTransformerAlternative]:
    inputs = study.inputs
    count = len(inputs.alternatives)
    all_runs = []
    for done, alternative in enumerate(inputs.alternatives):
        measures, outcomes = study.measures(alternative), _outcomes(study, alternative)
        batches = []
        for begin in range(0, inputs.iterations, _BATCH):
            progress((done + begin / inputs.iterations) / count)
            size, seed = min(_BATCH, inputs.iterations - begin), (inputs.seed, begin)
            batches.append(
                simulate(
                    study.lifetimes, study.new_unit, measures, outcomes, study.money, size, seed
                )
            )
        all_runs.append(_Summed(batches, inputs.horizon_years))

    totals = np.array([runs.totals for runs in all_runs])
    reference = totals[[each.name for each in inputs.alternatives].index(inputs.reference)]
    lowest = np.isclose(totals, totals.min(axis=0), rtol=1e-9)
    cheapest = (lowest / lowest.sum(axis=0)).mean(axis=1)
    order = ranks(totals.mean(axis=1).tolist())
    return [
        SimulatedTransformerAlternative(
            rank=rank,
            expected=runs.expected,
            total=_spread(runs.totals),
            net_benefit=_spread(reference - runs.totals),
            probability_of_loss=float((runs.totals > reference * (1 + 1e-9)).mean()),
            probability_cheapest=share,
            failure_probability=runs.cumulative[-1],
            cumulative_probability=runs.cumulative,
            mean_failures=sum(runs.failures),
            mean_failures_by_model=dict(zip(study.names, runs.failures, strict=True)),
        )
        for runs, rank, share in zip(all_runs, order, cheapest.tolist(), strict=True)
    ]


class _Summed:
    """What is kept of one alternative's runs."""

    def __init__(self, batches: list[Runs], horizon: int) -> None:
        costs = np.concatenate([batch.costs for batch in batches])
        self.totals: Floats = costs.sum(axis=1)
        measures, planned, repair, outage = costs.mean(axis=0).tolist()
        self.expected = TransformerExpectedCost(
            measures=measures,
            planned_outages=planned,
            repair=repair,
            outage=outage,
            total=float(self.totals.mean()),
        )
        failures = np.concatenate([batch.failures for batch in batches])
        self.failures: list[float] = failures.mean(axis=0).tolist()
        first = np.concatenate([batch.first_failure for batch in batches])
        counts = np.bincount(first, minlength=horizon)[:horizon]
        self.cumulative: list[float] = (counts.cumsum() / len(first)).tolist()


def _outcomes(study: Study, alternative: FrozenTransformerAlternative) -> Outcomes:
    priced = study.inputs.consequences
    costs = np.array([each.cost for each in priced.interruptions] or [0.0])
    probabilities = np.array([each.probability for each in priced.interruptions] or [1.0])
    return Outcomes(
        probabilities=study.scenario_probabilities(alternative),
        repair=study.repair,
        outage=study.outage,
        replaced=np.array([each.unit_replaced for each in priced.scenarios]),
        deviations=costs - (costs * probabilities).sum(),
        deviation_probabilities=probabilities,
    )


def _spread(values: Floats) -> TransformerSpread:
    p5, p50, p95 = np.percentile(values, [5, 50, 95]).tolist()
    std = float(values.std(ddof=1))
    return TransformerSpread(
        mean=float(values.mean()),
        std=std,
        standard_error=std / len(values) ** 0.5,
        p5=p5,
        p50=p50,
        p95=p95,
    )
