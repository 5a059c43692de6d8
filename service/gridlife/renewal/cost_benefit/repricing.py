"""The exact cost of an alternative that starts in other years than planned."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.expectation import FailureCache, OptionCosts, mean_failures, option_costs
from gridlife.renewal.cost_benefit.advice import dangerous_left
from gridlife.renewal.cost_benefit.request import Alternative, OperationChanges
from gridlife.renewal.cost_benefit.study import Study, prepare
from gridlife.renewal.cost_benefit.timing_moves import changes_consequences, moved, planned_start


class Start(NamedTuple):
    total: float
    failures: float
    grade_5_left: int


class Repricing:
    """Keeps the components' expected failures from one start, and alternative, to the next."""

    def __init__(self, study: Study) -> None:
        self._inputs, self._discounting = study.inputs, study.case.discounting
        self._cache: FailureCache = {}
        self._today = study.today

    def by_start(self, index: int, starts: Iterable[int]) -> dict[int, Start]:
        """Of alternative `index`, where the baseline is 0."""
        plan = self._inputs.alternatives[index - 1]
        planned, until_then = planned_start(plan) or 0, self._old_consequences(index, plan)
        found = {}
        for start in starts:
            study = self._alone(index, moved(plan, start - planned))
            costs = self._costs(study)
            found[start] = Start(
                total=costs.total + float(until_then[:start].sum()),
                failures=float(costs.failures[: self._inputs.economics.horizon_years].sum()),
                grade_5_left=sum(dangerous_left(study, 0).values()),
            )
        return found

    def _old_consequences(self, index: int, plan: Alternative) -> Floats:
        """For each year of waiting, the present value of outages costing what they do today, less
        that of their costing what the alternative makes them."""
        horizon = self._discounting.horizon
        if not changes_consequences(plan):
            return np.zeros(horizon)
        waiting = moved(plan, horizon + 1)
        unchanged = waiting.model_copy(update={"operation": OperationChanges()})
        old = self._while_waiting(self._alone(index, unchanged, as_today=True))
        return old - self._while_waiting(self._alone(index, waiting))

    def _while_waiting(self, study: Study) -> Floats:
        """A wait from year τ to τ + 1 has the notified outages of τ and the failures of τ + 1."""
        payments = study.case.payments[0]
        notified = payments.by_year(study.case.means, "interruptions")
        running = self._costs(study).yearly.sum(axis=0) - notified[1:]
        return np.asarray(running * self._discounting.weights + (notified * payments.weights)[:-1])

    def _alone(self, index: int, variant: Alternative, *, as_today: bool = False) -> Study:
        """`variant` has the actions of alternative `index`, after one with no notified outage."""
        if priced := self._inputs.interruptions:
            priced = priced.only(index, as_today=as_today)
        alone = {"alternatives": [variant], "reference": variant.name, "interruptions": priced}
        return prepare(self._inputs.model_copy(update=alone), baseline=False, today=self._today)

    def _costs(self, study: Study) -> OptionCosts:
        return option_costs(study.case, 0, mean_failures(study.case, self._cache), study.case.means)
