"""Puts a case under upkeep: each alternative's work and surveys become the engine's plan."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, takewhile

import numpy as np

from gridlife.engine.arrays import Flags
from gridlife.engine.case import Case, Option
from gridlife.engine.dated_work import Payments
from gridlife.engine.distributions import GammaAmount
from gridlife.engine.upkeep.course import survey_years
from gridlife.engine.upkeep.line import Upkeep
from gridlife.engine.upkeep.plans import PLAIN, QUANTITY, SHARE, Line, Plan, Round, Step, Steps
from gridlife.renewal.cost_benefit.condition.today import LineToday
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs
from gridlife.renewal.cost_benefit.request import Alternative
from gridlife.renewal.cost_benefit.timeline import Timeline
from gridlife.renewal.proposals.standard import CRITICAL

_RANDOM = "random_failures_per_year"


def under_upkeep(
    case: Case,
    inputs: CostBenefitInputs,
    today: LineToday,
    alternatives: Sequence[Alternative],
    timelines: Sequence[Timeline],
) -> Case:
    planner = _Planner(case, inputs, today)
    options = [*map(planner.option, case.options, alternatives, timelines)]
    added = len(planner.amounts) - len(today.items)
    line = Line(
        today.kinds,
        [*today.items, *[None] * added],
        np.pad(today.states, ((0, 0), (0, added), (0, 0))),
        np.reshape(planner.amounts, (-1, 4)),
    )
    distributions = dict(case.inputs)
    if not today.given.random_failures_stated and (rate := case.means[_RANDOM, 0]):
        distributions[_RANDOM, 0] = GammaAmount(rate, float(today.grid.exposed.shapes[0]))
    factor, weather = inputs.economics.unplanned_cost_factor, today.given.models.weather
    assert factor is not None
    upkeep = Upkeep(line, factor, weather.build())
    return replace(case, options=options, inputs=distributions, upkeep=upkeep)


def years_since_survey(inputs: CostBenefitInputs, today: LineToday) -> int:
    return int(today.grid.since_survey(np.array([inputs.operation.survey_interval_years]))[0])


class _Planner:
    def __init__(self, case: Case, inputs: CostBenefitInputs, today: LineToday) -> None:
        self._case, self._today, self._years = case, today, case.discounting.horizon
        self._since_survey = years_since_survey(inputs, today)
        self.amounts = list(today.amounts)
        """Of today's places, and then of those that alternatives add."""
        self._added: dict[tuple[object, ...], int] = {}

    def option(self, option: Option, alternative: Alternative, timeline: Timeline) -> Option:
        steps = self._steps(timeline)
        stated = [change.year for change in option.changes if _RANDOM in change.figures]
        if alternative.operation.random_failures_per_year is not None:
            stated = [0]
        worth = self._worth(option, steps)
        plan = Plan(self._surveys(option), steps, worth, min(stated, default=None))

        # What ages is kept up by upkeep. The rest must be bought again, or it would last for ever.
        actions = alternative.actions
        ageing = {s.work for own in steps.values() for s in own if s.new or s.to_grade}
        priced = [*(bool(work.costs) for work in option.works), alternative.investment != 0]
        if not all(priced[work] for work in ageing):
            ageing |= {PLAIN, *range(len(actions))}  # Its price is in another piece of work.
        ends = [action.year for action in actions if action.remove_all]

        def again(work: int, rounds: Sequence[int], life: float | None) -> list[int]:
            if work in ageing or not rounds or not life:
                return []
            end = min([self._years, *(year for year in ends if year > rounds[-1])])
            return [*takewhile(end.__gt__, (rounds[-1] + round(n * life) for n in count(1)))]

        works = [
            work
            if action.kind == "demolition"
            else replace(work, bought_again=again(number, action.years(self._years), work.life))
            for number, (work, action) in enumerate(zip(option.works, actions, strict=True))
        ]
        return replace(
            option, plan=plan, works=works, bought_again=again(PLAIN, [0], option.economic_life)
        )

    def _steps(self, timeline: Timeline) -> dict[int, Steps]:
        today, found = self._today, {}
        added, patches = dict(self._additions(timeline)), self._patches(timeline)
        for place, touches in timeline.touches.items():
            if place not in added and (place >= len(today.items) or not today.items[place]):
                continue
            steps, before = [], None if place in added else today.items[place]
            for year, work, puts_in, material, to_grade, singly in touches:
                new = None
                if puts_in and place in added:
                    new = today.addition(timeline.places[place].kind, material)
                elif puts_in:
                    new = today.successor(place, material)
                    if new and before and (work, year) in patches:
                        new = replace(new, covered=before.covered)
                before = new or before
                steps.append(Step(year, PLAIN if work is None else work, new, to_grade, singly))
            found[added.get(place, place)] = tuple(steps)
        return found

    def _patches(self, timeline: Timeline) -> set[tuple[int | None, int]]:
        """The work, by action and year, that replaces some of the spans, and only poor ones.

        A covered span here and there does not make a covered line, so it changes no weather.
        """
        exposed = np.flatnonzero(self._today.amounts[:, SHARE]).tolist()
        grades: dict[tuple[int | None, int], list[int]] = defaultdict(list)
        for place in exposed:
            for touch in timeline.touches.get(place, []):
                if touch.puts_in:
                    grades[touch.action, touch.year].append(timeline.places[place].grade or 0)
        return {
            done for done, own in grades.items() if len(own) < len(exposed) and min(own) >= CRITICAL
        }

    def _additions(self, timeline: Timeline) -> Iterator[tuple[int, int]]:
        """The line's place for each that the timeline adds. Alternatives share those alike.

        New conductors meet the weather that those removed by then did.
        """
        first, places = len(self._today.items), timeline.places
        shares = dict(enumerate(self._today.amounts[:, SHARE].tolist()))
        removed = {p: own[-1].year for p, own in timeline.touches.items() if own[-1].removes}
        by_year: dict[int, list[int]] = defaultdict(list)
        for place in range(first, len(places)):
            if place in timeline.touches and places[place].kind in self._today.kind_names:
                by_year[timeline.touches[place][0].year].append(place)
        seen: Counter[tuple[object, ...]] = Counter()
        for year, new in sorted(by_year.items()):
            conductors = sum(places[p].count for p in new if places[p].kind == "conductor")
            gone = [p for p, when in removed.items() if when <= year] if conductors else []
            freed = sum(shares.pop(place, 0.0) for place in gone)
            for place in new:
                kind, number = places[place].kind, places[place].count
                shares[place] = freed * number / conductors if kind == "conductor" else 0.0
                seen[alike := (kind, places[place].material, number, year, shares[place])] += 1
                if (key := (*alike, seen[alike])) not in self._added:
                    self._added[key] = len(self.amounts)
                    self.amounts.append(np.array([number, number, number, shares[place]]))
                yield place, self._added[key]

    def _worth(self, option: Option, steps: dict[int, Steps]) -> dict[Round, float]:
        """Work that renews whole kinds as well costs less by just the price of what is gone."""
        worth: dict[Round, float] = defaultdict(
            lambda: self._today.given.unit_costs.mobilisation.price
        )
        mixed = set()
        for place, own in steps.items():
            for step in own:
                if not step.singly:
                    mixed.add((step.work, step.year))
                elif priced := step.new or self._today.items[place]:
                    worth[step.work, step.year] += priced.price * self.amounts[place][QUANTITY]
        payments = Payments(option.works, self._case.discounting)
        for done in mixed & worth.keys():
            worth[done] = max(worth[done], float(payments.full_price(self._case.means, *done)))
        return dict(worth)

    def _surveys(self, option: Option) -> Flags:
        """A new interval counts from the last survey."""
        surveys, name = np.zeros(self._years, dtype=bool), "survey_interval_years"
        later = [(c.year, c.intervals[name]) for c in option.changes if name in c.intervals]
        for year, interval in [(0, option.survey_interval), *later]:
            before = np.flatnonzero(surveys[:year])
            since = year - before[-1] - 1 if len(before) else self._since_survey + year
            surveys[year:] = survey_years(
                np.array([since]), np.array([interval]), self._years - year
            )[0]
        return surveys
