"""The totals by who suffers them: load points and their feeders."""

import numpy as np

from gridlife.engine.network.indices import system_indices
from gridlife.engine.network.model import Reals
from gridlife.reliability.indices.failures import UNSPECIFIED
from gridlife.reliability.indices.model import Evaluation
from gridlife.reliability.indices.result import (
    ReliabilityExperienced,
    ReliabilityExperiencedFeeder,
    ReliabilityLoadPoint,
)


def experienced(evaluation: Evaluation) -> ReliabilityExperienced:
    return ReliabilityExperienced(
        load_points=_load_points(evaluation), feeders=experienced_feeders(evaluation)
    )


def _load_points(evaluation: Evaluation) -> list[ReliabilityLoadPoint]:
    model, figures = evaluation.model, evaluation.figures
    cost, paid = evaluation.cost, evaluation.compensation
    points = []
    for at, load in enumerate(model.inputs.network.loads):
        found = {}
        if supplied := bool(model.outcomes.supplied[at]):
            rate, hours = figures.load_rate[at], figures.load_hours[at]
            found = {
                "interruptions_per_year": rate,
                "outage_hours_per_year": hours,
                "mean_duration_hours": hours / rate if rate else None,
                "momentary_per_year": figures.load_momentary_rate[at],
                "ens_mwh": figures.experienced.ens_mwh[at],
                "interruption_cost": cost.by_load[at] if cost else None,
                "compensation": paid.by_load[at] if paid else None,
            }
        points.append(
            ReliabilityLoadPoint(
                id=load.key,
                node=load.node,
                feeder=model.feeders.of_load[at],
                customers=load.customers,
                average_mw=load.average_mw,
                supplied=supplied,
                **found,
            )
        )
    return points


def experienced_feeders(evaluation: Evaluation) -> list[ReliabilityExperiencedFeeder]:
    """Every feeder by name, also one that has no customers or no supply."""
    model, felt = evaluation.model, evaluation.figures.experienced
    cost, paid = evaluation.cost, evaluation.compensation
    customers = model.customers * model.outcomes.supplied
    weather, unspecified = (_hours_from(evaluation, cause) for cause in ("weather", UNSPECIFIED))
    rows = []
    for feeder in sorted(model.feeders.feeders, key=lambda each: each.name):
        own = np.array(feeder.loads, np.int64)
        count, hours = felt.customer_interruptions[own].sum(), felt.customer_hours[own].sum()
        brief, ens = felt.customer_momentaries[own].sum(), felt.ens_mwh[own].sum()
        causes_known = hours > 0 and not unspecified[own].any()
        row = vars(system_indices(customers[own].sum(), count, hours, brief, ens)) | {
            "id": feeder.name,
            "customer_interruptions": count,
            "customer_hours": hours,
            "interruption_cost": cost.by_load[own].sum() if cost else None,
            "compensation": paid.by_load[own].sum() if paid else None,
            "weather_share": weather[own].sum() / hours if causes_known else None,
        }
        rows.append(ReliabilityExperiencedFeeder.model_validate(row))
    return rows


def _hours_from(evaluation: Evaluation, cause: str) -> Reals:
    """For each load, the customer-hours from one cause."""
    cuts = evaluation.cuts
    rate = cuts.modes.rate * evaluation.failures.caused_by(cause)
    of_pool = np.bincount(cuts.mode_pool, rate, len(cuts.pool_rate))
    share = of_pool / np.where(cuts.pool_rate > 0, cuts.pool_rate, 1)
    return evaluation.model.customers * cuts.by_load(share[cuts.pool] * cuts.hours * cuts.sustained)
