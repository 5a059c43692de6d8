"""Which component stands where in which years, once an alternative's work is done.

The one clock rule: work in year τ takes away whatever stands in a place, be it the component of
today or a successor after a failure, and what it puts in is new at the end of that year. All other
components keep their clocks.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gridlife.lifetimes.components import AnalysedComponent
from gridlife.renewal.cost_benefit.actions import (
    ComponentSelection,
    CostBenefitAction,
    ImprovementRule,
    ReplacementRule,
)
from gridlife.renewal.cost_benefit.replacements import matches, new_materials
from gridlife.renewal.cost_benefit.request import Alternative


class Installed(NamedTuple):
    """A new component, which can fail in the years after `start` up to and with `end`."""

    material: str | None
    start: int
    end: int


class Touch(NamedTuple):
    """One piece of work on one place."""

    year: int
    action: int | None
    """None for the alternative's own `replace`."""
    puts_in: bool = False
    material: str | None = None
    to_grade: int = 0
    singly: bool = False
    """It is meant for the component of today, and not for a successor in its place."""

    @property
    def removes(self) -> bool:
        return not (self.puts_in or self.to_grade)


@dataclass
class Done:
    """The numbers of components that one action touches, by year."""

    replaced: Counter[int] = field(default_factory=Counter)
    removed: Counter[int] = field(default_factory=Counter)
    added: Counter[int] = field(default_factory=Counter)
    improved: Counter[int] = field(default_factory=Counter)
    used_rules: set[int] = field(default_factory=set)
    """Those that took something, counted through the action's `rules`."""

    def priced(self, year: int) -> int:
        """The number that `cost_per_component` is paid for."""
        return self.replaced[year] + self.improved[year] + self.added[year] or self.removed[year]


class Timeline:
    """A place is the index of a component of today, or beyond those of an added one."""

    def __init__(
        self, alternative: Alternative, components: Sequence[AnalysedComponent], horizon: int
    ) -> None:
        actions = alternative.actions
        self._horizon, self._today = horizon, len(components)
        self.places = list(components)
        self._additions: list[range] = []
        for action in actions:
            first = len(self.places)
            self.places += [
                AnalysedComponent(**dict(new), age_years=0, grade=None) for new in action.add
            ]
            self._additions.append(range(first, len(self.places)))
        self.replaced = new_materials(alternative, components)
        """For each component of today that is replaced, the material of its first replacement."""
        self.leaves = dict.fromkeys(self.replaced, 0)
        """For each component of today that is replaced or removed, the year."""
        self.installed: dict[int, list[Installed]] = defaultdict(list)
        """By place, in order of time."""
        self.touches: dict[int, list[Touch]] = defaultdict(list)
        """The same for all work, removals and improvements too."""
        self._standing = set(range(self._today))
        self.done = [Done() for _ in actions]
        for place, material in self.replaced.items():
            self._put_in(place, Touch(0, None, True, material))
        selected = [self._selected(action) for action in actions]
        self._whatever_stands = [self._taken_whole(action) for action in actions]
        rounds = sorted((y, n) for n, action in enumerate(actions) for y in action.years(horizon))
        for year, number in rounds:
            self._carry_out(actions[number], number, selected[number], year)

    def _selected(self, action: CostBenefitAction) -> dict[int, list[int]]:
        """For each place, the first rule that matches it, and the first that will when new."""
        if action.remove_all:
            return {place: [0] for place in range(len(self.places))}
        selected: dict[int, list[int]] = defaultdict(list)
        rules = _rules(action)
        for number, rule in enumerate(rules):
            for place in matches(rule, self.places):
                found = selected[place]
                if not found or (rules[found[-1]].min_grade and not rule.min_grade):
                    found.append(number)
        return selected

    def _taken_whole(self, action: CostBenefitAction) -> dict[type, set[int]]:
        """By type of rule, the places that one takes without singling their components out."""
        found: dict[type, set[int]] = defaultdict(set)
        for rule in (*action.replace, *action.improve):
            successors_too = isinstance(rule, ReplacementRule) and rule.successors_too
            if successors_too or not (rule.min_grade or rule.component_ids):
                found[type(rule)].update(matches(rule, self.places))
        return found

    def clears_today(self, place: int) -> bool:
        """Whether work in year 0 replaces, removes or improves what stands there."""
        return place in self.touches and self.touches[place][0].year == 0

    def _carry_out(
        self, action: CostBenefitAction, number: int, selected: dict[int, list[int]], year: int
    ) -> None:
        done, rules = self.done[number], _rules(action)
        for place, found in selected.items():
            original = place < self._today and place not in self.leaves
            deciding = found[0] if original else found[-1]
            rule = rules[deciding]
            if place not in self._standing or (rule.min_grade and not original):
                continue
            done.used_rules.add(deciding)
            singly = (
                original and year > 0 and place not in self._whatever_stands[number][type(rule)]
            )
            if isinstance(rule, ImprovementRule):
                self.touches[place].append(
                    Touch(year, number, to_grade=rule.to_grade, singly=singly)
                )
                done.improved[year] += self.places[place].count
                continue
            old = self._take_out(place, year, original=original)
            if isinstance(rule, ReplacementRule):
                self._put_in(place, Touch(year, number, True, rule.material or old, 0, singly))
                done.replaced[year] += self.places[place].count
                if original:
                    self.replaced[place] = rule.material or old
            else:
                self.touches[place].append(Touch(year, number))
                done.removed[year] += self.places[place].count
        for place in self._additions[number]:
            self._put_in(place, Touch(year, number, True, self.places[place].material))
            done.added[year] += self.places[place].count

    def _take_out(self, place: int, year: int, *, original: bool) -> str | None:
        """Returns the material of what stood there."""
        self._standing.remove(place)
        if original:
            self.leaves[place] = year
            return self.places[place].material
        self.installed[place][-1] = last = self.installed[place][-1]._replace(end=year)
        return last.material

    def _put_in(self, place: int, touch: Touch) -> None:
        self._standing.add(place)
        self.touches[place].append(touch)
        self.installed[place].append(Installed(touch.material, touch.year, self._horizon))


def _rules(action: CostBenefitAction) -> list[ComponentSelection]:
    return [ComponentSelection()] if action.remove_all else action.rules
