"""One line's components under upkeep, and under a plan of work. Everything here is exact.

Work in a year is done at its start. What it puts in ages at a pace of its own, which is the line's
unless the material is new to it. All figures are kept by pace, so that a simulation can draw one.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gridlife.engine.arrays import Flags, Floats
from gridlife.engine.upkeep.course import Course
from gridlife.engine.upkeep.filtering import DEPARTURES, KindModel
from gridlife.engine.upkeep.phases import FIRSTS, NEW, PHASES, STATES, STEEPNESS, wear_weights

PACES = len(DEPARTURES)
COUNT, QUANTITY, SIZE, SHARE = range(4)
"""The amounts of a place: its components, what they are priced by, what they weigh in the hazard,
and their share of the line's exposure to the weather."""
REPLACED, WEAR, PRESENT = range(3)
_COUNTED = [REPLACED, REPLACED, WEAR, PRESENT]
"""What each of those amounts is multiplied by."""

Round = tuple[int, int]
"""A work's index among the option's, or `PLAIN`, and its year."""
PLAIN = -1


@dataclass(frozen=True)
class Item:
    """What stands in a place."""

    kind: int
    material: str | None
    life: float
    """On an average line."""
    price: float
    """In the catalogue, per unit of quantity."""
    covered: bool = False
    novelty: float = 0.0
    """What is uncertain in that ln life, and that the line cannot tell."""


class Step(NamedTuple):
    """Work on one place. With neither `new` nor `to_grade`, it leaves the place empty."""

    year: int
    work: int
    new: Item | None = None
    to_grade: int = 0
    singly: bool = False
    """It takes only the components of today, where they still stand."""


Steps = tuple[Step, ...]


@dataclass(frozen=True, eq=False)
class Plan:
    surveys: Flags
    """For each year."""
    steps: Mapping[int, Steps] = field(default_factory=dict)
    """By place, in order of time."""
    worth: Mapping[Round, float] = field(default_factory=dict)
    """Of work that singles components out: mobilisation, and the catalogue's price of all it is
    meant for. It costs less by the share of this that upkeep has taken."""
    own_rate_from: int | None = None
    """The year from which the option states its random failures, whatever its conductors."""


@dataclass(frozen=True, eq=False)
class Kind:
    model: KindModel
    paces: Floats
    """The chance of each on this line."""
    level: float
    """Outages per unit of wear."""
    shape: float
    """Of the level's gamma distribution."""
    type_shares: tuple[float, ...] = ()
    """Of its outages, for each failure type."""


class Strand(NamedTuple):
    """The components that one piece of work put in, or those of today, with their successors."""

    item: Item
    mass: Floats | None
    """How much was put in, by the line's pace and row. None for those of today."""
    yearly: Floats
    """By the item's pace, row and year: `REPLACED`, `WEAR` and `PRESENT`. With a `mass`, it is for
    one component, and has one row."""


class Term(NamedTuple):
    """A strand with its four amounts counted. Its figures are `mass` times `yearly`."""

    item: Item
    mass: Floats
    """By amount and the line's pace."""
    yearly: Floats
    """By amount, the item's pace and year."""


@dataclass(frozen=True)
class Future:
    """Under one plan. The last axis is the year."""

    terms: list[Term]
    gone: dict[Round, Floats]
    """The catalogue's price of what upkeep has taken before the work comes, by kind and pace."""
    replacements: Floats
    replaced_worth: Floats
    """At the catalogue's prices."""
    wear: Floats
    """By kind and pace."""
    bare: Floats
    covered: Floats
    """Shares of the line."""


@dataclass(frozen=True, eq=False)
class Line:
    """A place has components that are alike. One with no item today is filled by some plan."""

    kinds: Sequence[Kind]
    items: Sequence[Item | None]
    states: Floats
    """Of one component, given each pace. The second axis is the place."""
    amounts: Floats
    """A row for each place."""
    steepness: float = STEEPNESS
    stretch: float = 1.0
    """A factor on every life from today on."""
    _courses: dict[tuple[int, float], Course] = field(default_factory=dict, init=False)
    _futures: dict[Plan, Future] = field(default_factory=dict, init=False)

    def course(self, item: Item) -> Course:
        if (key := (item.kind, item.life)) not in self._courses:
            model = self.kinds[item.kind].model
            lives = model.lives(item.life * self.stretch)
            self._courses[key] = Course(model.ageing, lives, self.steepness)
        return self._courses[key]

    def inherited(self, item: Item) -> Floats:
        return self.kinds[item.kind].model.inherited(item.novelty)

    @cached_property
    def paces(self) -> Floats:
        return np.array([kind.paces for kind in self.kinds]).reshape(-1, PACES)

    @cached_property
    def levels(self) -> Floats:
        return np.array([kind.level for kind in self.kinds])

    @cached_property
    def wear_today(self) -> Floats:
        """By kind."""
        each = self.states @ wear_weights(self.steepness) * self.amounts[:, SIZE]
        wear = np.zeros(len(self.kinds))
        for item, column in zip(self.items, each.T, strict=True):
            if item:
                wear[item.kind] += self.paces[item.kind] @ column
        return wear

    def with_steepness(self, steepness: float) -> "Line":
        """Each kind has as many outages today as before."""
        factors = self.wear_today, replace(self, steepness=steepness).wear_today
        kinds = [
            replace(kind, level=kind.level * old / new) if new else kind
            for kind, old, new in zip(self.kinds, *factors, strict=True)
        ]
        return replace(self, kinds=kinds, steepness=steepness)

    def with_levels_times(self, factor: float) -> "Line":
        other = replace(self, kinds=[replace(k, level=k.level * factor) for k in self.kinds])
        other._futures.update(self._futures)  # No level has a part in them.
        return other

    def cohorts(self, plan: Plan) -> dict[tuple[Item | None, Steps], list[int]]:
        """The places that have the same item today, and the same done to them."""
        found: dict[tuple[Item | None, Steps], list[int]] = defaultdict(list)
        for place, item in enumerate(self.items):
            if (steps := plan.steps.get(place, ())) or item:
                found[item, steps].append(place)
        return found

    def future(self, plan: Plan) -> Future:
        if plan not in self._futures:
            self._futures[plan] = self._future(plan)
        return self._futures[plan]

    def _future(self, plan: Plan) -> Future:
        merged: dict[tuple[Item, bytes], Term] = {}
        gone: dict[Round, Floats] = defaultdict(lambda: np.zeros_like(self.paces))
        for (item, steps), places in self.cohorts(plan).items():
            amounts = self.amounts[places]
            states, total = amounts.T @ self.states[:, places], amounts.sum(axis=0)
            strands, taken = self.follow(item, states, total, steps, plan.surveys)
            for term in map(_term, strands):
                if (key := (term.item, term.mass.tobytes())) in merged:
                    term = term._replace(yearly=term.yearly + merged[key].yearly)
                merged[key] = term
            for step, priced, missing in taken:
                gone[step.work, step.year][priced.kind] += priced.price * missing[:, QUANTITY]
        years = len(plan.surveys)
        replacements, worth, bare, covered = np.zeros((4, years))
        wear = np.zeros((len(self.kinds), PACES, years))
        for item, mass, yearly in merged.values():
            by_pace = mass[:, :, None] * (self.inherited(item) @ yearly)
            mean = self.paces[item.kind] @ by_pace
            replacements += mean[COUNT]
            worth += mean[QUANTITY] * item.price
            wear[item.kind] += by_pace[SIZE]
            (covered if item.covered else bare)[:] += mean[SHARE]
        return Future([*merged.values()], dict(gone), replacements, worth, wear, bare, covered)

    def follow(
        self, item: Item | None, states: Floats, total: Floats, steps: Steps, surveys: Flags
    ) -> tuple[list[Strand], list[tuple[Step, Item, Floats]]]:
        """For rows of `states` that each sum to their `total`.

        Also, for each step that singles out: the item that prices it, and how much is gone by then.
        """
        years = len(surveys)
        strands: list[Strand] = []
        taken: list[tuple[Step, Item, Floats]] = []
        live: list[tuple[Strand, Floats]] = []

        def start(what: Item, mass: Floats | None, first: Floats) -> None:
            strands.append(Strand(what, mass, np.zeros((*first.shape[:2], years, 3))))
            live.append((strands[-1], first))

        if item:
            start(item, None, states)
        now, originals = 0, states
        singled_out_until = max((step.year for step in steps if step.singly), default=0)
        for step in (*steps, Step(years, PLAIN)):
            span = surveys[None, now : step.year]
            live[:] = [(strand, self._advance(strand, at, now, span)) for strand, at in live]
            if item and step.year <= singled_out_until:
                *_, originals = self.course(item).follow(originals, span, renew=False)
            now = step.year
            after = improved(originals, step.to_grade) if step.to_grade else 0 * originals
            if item and step.singly:
                standing = originals.sum(axis=2)
                taken.append((step, step.new or item, np.maximum(total - standing, 0)))
                live[0] = live[0][0], np.maximum(live[0][1] - originals + after, 0)
            elif step.to_grade:
                live[:] = [(strand, improved(at, step.to_grade)) for strand, at in live]
            else:
                standing = np.tile(total, (PACES, 1))
                live.clear()
            originals = after
            if step.new:
                start(step.new, standing, np.tile(NEW, (PACES, 1, 1)))
        return strands, taken

    def _advance(self, strand: Strand, states: Floats, year: int, surveys: Flags) -> Floats:
        course = self.course(strand.item)
        each = np.array(list(course.follow(states, surveys)))
        counted = each[:-1] @ np.column_stack([course.counted, np.ones(STATES)])
        strand.yearly[:, :, year : year + len(counted)] = counted.transpose(1, 2, 0, 3)
        return np.asarray(each[-1])


def improved(states: Floats, grade: int) -> Floats:
    """What is worse than the middle of that grade goes back to there."""
    middle = FIRSTS[grade - 1] + PHASES[grade - 1] // 2
    better = states.copy()
    better[..., middle] = states[..., middle:].sum(axis=-1)
    better[..., middle + 1 :] = 0
    return better


def _term(strand: Strand) -> Term:
    item, mass, yearly = strand
    ones = np.ones((len(_COUNTED), PACES))
    if mass is None:
        return Term(item, ones, np.array([yearly[:, n, :, c] for n, c in enumerate(_COUNTED)]))
    each = np.array([yearly[:, 0, :, c] for c in _COUNTED])
    if (mass == mass[0]).all():  # Such terms can be added up.
        return Term(item, ones, each * mass[0][:, None, None])
    return Term(item, mass.T, each)


def spans(item: Item | None, steps: Steps, years: int) -> Iterator[tuple[Item, Step | None, int]]:
    """Each strand of a place: its item, the step that puts it in, and the year that ends it."""
    cuts = [step for step in steps if not step.to_grade]
    if item:
        yield item, None, next((step.year for step in cuts if not step.singly), years)
    for step, end in zip(cuts, [*(each.year for each in cuts[1:]), years], strict=False):
        if step.new:
            yield step.new, step, end
