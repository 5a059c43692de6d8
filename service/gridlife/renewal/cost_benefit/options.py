"""The alternatives' figures and work, and the failure types, as the engine takes them."""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from itertools import product

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.case import FIGURES, FailureType, Figure, Input, Option
from gridlife.engine.dated_work import Change, Charge, Work
from gridlife.engine.distributions import Distribution, Fixed
from gridlife.engine.outages import FixedDuration
from gridlife.renewal.cost_benefit.actions import CostBenefitAction
from gridlife.renewal.cost_benefit.amounts import Money, distribution_of
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs
from gridlife.renewal.cost_benefit.request import Alternative, Economics
from gridlife.renewal.cost_benefit.timeline import Done


class Options:
    """Builds one option after another, and collects the inputs that they name."""

    def __init__(self, inputs: CostBenefitInputs) -> None:
        self._inputs, self._horizon = inputs, inputs.valued_years
        self._by_tariff = inputs.interruptions.outage_costs() if inputs.interruptions else None
        self._named: dict[tuple[str, str, Distribution], Input] = {}
        self.distributions: dict[Input, Distribution] = {}

    def option(self, index: int, alternative: Alternative, done: Sequence[Done]) -> Option:
        """A figure that an alternative leaves, or repeats unchanged, is the baseline's input."""
        inputs = self._inputs
        changes = {name: value for name, value in alternative.operation if value is not None}
        operation = inputs.operation.model_copy(update=changes)
        sources: dict[Figure, Input] = {}
        for figure in FIGURES:
            holder: object = inputs.economics if figure in Economics.model_fields else operation
            amount: Money | None = reduce(  # type: ignore[assignment]
                getattr, figure.split("."), alternative if figure == "investment" else holder
            )
            distribution = distribution_of(0.0 if amount is None else amount)
            unchanged = self.distributions.get((figure, 0)) == distribution
            sources[figure] = (figure, 0 if unchanged else index)
            self.distributions[sources[figure]] = distribution
        per_hour = sources["interruption_cost_per_hour"]
        return Option(
            inputs=sources,
            economic_life=alternative.economic_life_years,
            inspection_interval=operation.inspection_interval_years,
            survey_interval=operation.survey_interval_years,
            outage_cost=self._by_tariff[index] if self._by_tariff else None,
            works=[
                self._work(index, number, action, done[number], per_hour)
                for number, action in enumerate(alternative.actions)
            ],
            changes=self._changes(index, alternative.actions),
            series=self._series(alternative),
        )

    def failure_types(self) -> list[FailureType]:
        priced = self._inputs.interruptions

        def given(number: int, name: str) -> Input | None:
            amount = getattr(self._inputs.failure_types[number], name)
            path = f"failure_types[{number}].{name}"
            return None if amount is None else self._input((path, 0), amount)

        return [
            FailureType(
                random_share=own.random_share,
                duration=FixedDuration(own.duration_hours) if own.duration_hours else None,
                interruption=given(number, "interruption_cost_per_event"),
                repair=given(number, "repair_cost_per_event"),
                outage_cost=priced.type_cost(own.name) if priced else None,
            )
            for number, own in enumerate(self._inputs.failure_types)
        ]

    def _input(self, source: Input, amount: Money) -> Input:
        self.distributions[source] = distribution_of(amount)
        return source

    def _work(
        self, index: int, number: int, action: CostBenefitAction, done: Done, per_hour: Input
    ) -> Work:
        def charge(name: str, amount: Money, quantity: Floats) -> Charge:
            source, distribution = (f"actions[{number}].{name}", index), distribution_of(amount)
            if action.name and not isinstance(distribution, Fixed):
                source = self._named.setdefault((action.name, name, distribution), source)
            return Charge(self._input(source, amount), quantity)

        years = list(action.years(self._horizon))
        rounds, components = np.zeros((2, self._horizon + 1))
        rounds[years], components[years] = 1, [done.priced(year) for year in years]
        km = action.length_km or self._inputs.line.length_km or 0.0
        quantities = {"cost": rounds, "cost_per_km": rounds * km, "cost_per_component": components}
        costs = [
            charge(name, amount, quantity)
            for name, quantity in quantities.items()
            if (amount := getattr(action, name)) != 0
        ]
        outage = None
        if notified := action.notified_outage:
            events = rounds * notified.count
            if notified.cost is not None:
                outage = charge("notified_outage.cost", notified.cost, events)
            elif priced := self._inputs.interruptions:
                outage = Charge(None, events * priced.notified[index][number])
            else:
                outage = Charge(per_hour, events * (notified.hours or 0.0))
        return Work(action.economic_life_years, costs, outage)

    def _changes(self, index: int, actions: Sequence[CostBenefitAction]) -> list[Change]:
        """One for each year that has any. Within a year, the later action's figure stands."""
        figures: dict[int, dict[str, Input]] = defaultdict(dict)
        intervals: dict[int, dict[str, int]] = defaultdict(dict)
        for number, action in enumerate(actions):
            given = [(name, value) for name, value in action.operation if value is not None]
            for (name, value), year in product(given, action.years(self._horizon)):
                if name.endswith("interval_years"):
                    intervals[year][name] = value
                else:
                    source = (f"actions[{number}].operation.{name}", index)
                    figures[year][name] = self._input(source, value)
        return [
            Change(year, figures[year], intervals[year]) for year in sorted({*figures, *intervals})
        ]

    def _series(self, alternative: Alternative) -> Floats | None:
        own = alternative.failure_series
        if not (listed := self._inputs.failure_series if own is None else own):
            return None
        names = [None, *(each.name for each in self._inputs.failure_types)]
        series = np.zeros((len(names), self._horizon))
        for each in listed:
            # Where costs are followed past the horizon, its last year goes on.
            later = self._horizon - len(each.failures_per_year)
            series[names.index(each.failure_type)] += np.pad(
                each.failures_per_year, (0, later), "edge"
            )
        return series
