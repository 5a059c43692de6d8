"""The comparison itself: a pure function of its frozen inputs."""

from itertools import pairwise

import numpy as np

from gridlife.core.jobs.kinds import Progress
from gridlife.engine.transformer_costs import restarts
from gridlife.transformers.comparison.cautions import cautions
from gridlife.transformers.comparison.inputs import TransformerComparisonInputs
from gridlife.transformers.comparison.reruns import rerun
from gridlife.transformers.comparison.result import (
    ComparedTransformerAlternative,
    ComparedTransformerModel,
    SimulatedTransformerAlternative,
    TransformerComparisonResult,
    TransformerExpectedCost,
    TransformerMeasureCost,
    TransformerSegment,
)
from gridlife.transformers.comparison.simulation import simulated
from gridlife.transformers.comparison.study import Study, ranks


def run(inputs: TransformerComparisonInputs, progress: Progress) -> TransformerComparisonResult:
    study = Study(inputs)
    reruns = rerun(study, lambda share: progress(0.2 * share)) if inputs.reruns else []
    spreads = simulated(study, lambda s: progress(0.2 + 0.8 * s)) if inputs.iterations else None
    compared = [
        _alternative(study, n, spreads[n] if spreads else None)
        for n in range(len(inputs.alternatives))
    ]
    return TransformerComparisonResult(
        name=inputs.name,
        transformer_id=inputs.transformer_id,
        currency=inputs.currency,
        first_year=inputs.first_year,
        horizon_years=inputs.horizon_years,
        discount_rate=inputs.discount_rate,
        inflation=inputs.inflation,
        reference=inputs.reference,
        cheapest=min(compared, key=lambda each: each.rank).name,
        models=[
            ComparedTransformerModel(
                model=each.model,
                grade=each.state.grade,
                mean_years=life.mean,
                p10_years=float(life.quantile(np.array([0.1]))[0]),
                source=each.source,
            )
            for each, life in zip(inputs.models, study.lifetimes, strict=True)
        ],
        consequences=inputs.consequences,
        alternatives=compared,
        reruns=reruns,
        iterations=inputs.iterations,
        seed=inputs.seed,
        parameters=inputs.parameters,
        warnings=cautions(study, compared, reruns),
    )


def _alternative(
    study: Study, number: int, spread: SimulatedTransformerAlternative | None
) -> ComparedTransformerAlternative:
    inputs = study.inputs
    given, expected, first = inputs.alternatives[number], study.expected[number], inputs.first_year
    totals = {a.name: e.total for a, e in zip(inputs.alternatives, study.expected, strict=True)}
    by_model = expected.by_model.sum(axis=0).tolist()
    return ComparedTransformerAlternative(
        name=given.name,
        rank=ranks(list(totals.values()))[number],
        expected=TransformerExpectedCost(
            measures=float(expected.measures.sum()),
            planned_outages=float(expected.planned_outages.sum()),
            repair=expected.repair,
            outage=expected.outage,
            total=expected.total,
        ),
        net_benefit=totals[inputs.reference] - expected.total,
        measures=[
            TransformerMeasureCost(
                name=measure.name,
                year=first + measure.offset_years,
                offset_years=measure.offset_years,
                cost=measure.cost,
                probability_carried_out=float(expected.carried_out[n]),
                present_value=float(expected.measures[n]),
                planned_outage=float(expected.planned_outages[n]),
            )
            for n, measure in enumerate(given.measures)
        ],
        failure_probability=float(expected.annual.sum()),
        failure_probability_by_model=dict(zip(study.names, by_model, strict=True)),
        segments=[
            TransformerSegment(
                first_year=first + begin,
                last_year=first + end - 1,
                failure_probability=float(expected.annual[begin:end].sum()),
            )
            for begin, end in pairwise([*restarts(study.measures(given)), inputs.horizon_years])
        ],
        annual_probability=expected.annual.tolist(),
        simulated=spread,
    )
