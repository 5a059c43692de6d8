"""A problem in the form that the methods share, and the exact check of a plan.

A *unit* is a group, or a candidate in no group. A *selection* is an array of chosen options.
Limits form one table: a row for the grid, one for each district and an unlimited one for
candidates without a district; a column for each year's money, then each year's hours.
"""

import math
from functools import cached_property

import numpy as np
from scipy import sparse

from gridlife.engine.arrays import Flags, Floats, Ints
from gridlife.engine.portfolio.problem import NOTHING, Conflict, Plan, Problem, Shortfall

REPRESENTATION = 1e-15
"""Relative. 0.1 + 0.2 hours fit in 0.3, although their binary forms do not."""
EMPTY: Ints = np.zeros(0, dtype=np.int64)


class Model:
    def __init__(self, problem: Problem) -> None:
        self.candidates = count = problem.candidates
        self.candidate = np.asarray(problem.candidate, dtype=np.int64)
        self.year = np.asarray(problem.year, dtype=np.int64)
        self.benefit = np.asarray(problem.benefit, dtype=np.float64)
        self.years = problem.money.shape[1]
        self.use: Floats = np.hstack([problem.money, problem.hours], dtype=np.float64)
        if not (np.isfinite(self.benefit).all() and np.isfinite(self.use).all()):
            raise ValueError("Benefits, money and hours must be finite.")
        if (self.use < 0).any():
            raise ValueError("An option cannot use a negative amount of money or hours.")
        if ((self.year < 0) | (self.year >= self.years)).any():
            raise ValueError("Every option must start within the years of the plan.")
        district = _or_nothing(problem.district, count)
        self.limit = _limit_table(problem, int(district.max(initial=NOTHING)) + 1)
        self.area: Ints = np.where(district < 0, len(self.limit) - 1, district + 1)[self.candidate]
        """By option: its second row of limits, beside the grid's."""
        self.unit_of = _units(problem)
        self.unit: Ints = self.unit_of[self.candidate]
        self.size = np.bincount(self.unit_of)
        self.units = len(self.size)
        self._apply_rules(problem)

    def _apply_rules(self, problem: Problem) -> None:
        deadline = _or_nothing(problem.deadline, self.candidates)
        locked = _or_nothing(problem.locked, self.candidates)
        options = np.arange(len(self.candidate))
        in_time = self.year <= deadline[self.candidate]
        if problem.satisfies is not None:
            in_time &= problem.satisfies
        valid = in_time | (deadline[self.candidate] < 0)
        valid &= (locked[self.candidate] < 0) | (locked[self.candidate] == options)
        if problem.excluded is not None:
            valid &= ~problem.excluded
        required = (deadline >= 0) | (locked >= 0)
        stuck = required & (np.bincount(self.candidate[valid], minlength=self.candidates) == 0)
        self.forced: Flags = np.bincount(self.unit_of[required], minlength=self.units) > 0
        """By unit: it must be done."""
        self.valid = self.complete(options[valid])
        """The options that the rules allow, whatever the limits."""
        apart = self.forced & ~self.covered(self.valid)
        apart[self.unit_of[stuck]] = False
        self.conflicts = tuple(
            Conflict("locked_option" if locked[c] >= 0 else "no_option", (int(c),))
            for c in np.flatnonzero(stuck)
        ) + tuple(
            Conflict("no_common_year", tuple(np.flatnonzero(self.unit_of == u).tolist()))
            for u in np.flatnonzero(apart)
        )

    def covered(self, options: Ints) -> Flags:
        """By unit: whether it has one of these options."""
        return np.bincount(self.unit[options], minlength=self.units) > 0

    def complete(self, options: Ints) -> Ints:
        """Without the years in which some member of the group has no option."""
        return options[np.isfinite(self.regrets(options, np.zeros(len(options)))[0])]

    def regrets(self, options: Ints, value: Floats) -> tuple[Floats, Floats]:
        """What each option loses against its unit's best choice, and that best by unit."""
        candidate, unit, year = self.candidate[options], self.unit[options], self.year[options]
        own = np.full(self.candidates * self.years, -np.inf)
        slot = candidate * self.years + year
        np.maximum.at(own, slot, value)
        joint = np.zeros((self.units, self.years))
        np.add.at(joint, self.unit_of, own.reshape(-1, self.years))
        best = joint.max(axis=1)
        best = np.where(self.forced & np.isfinite(best), best, np.maximum(best, 0))
        return (best[unit] - joint[unit, year]) + (own[slot] - value), best

    def by_unit(self, options: Ints) -> list[Ints]:
        ordered = options[np.argsort(self.unit[options], kind="stable")]
        return np.split(ordered, np.searchsorted(self.unit[ordered], np.arange(1, self.units)))

    def fitting(self, options: Ints, room: Floats) -> Ints:
        """Those that fit in `room`, each taken alone."""
        allowed = np.minimum(room, room[0]) + self.allowance
        fit: Ints = options[(self.use[options] <= allowed[self.area[options]]).all(axis=1)]
        return fit

    @cached_property
    def allowance(self) -> Floats:
        smaller = np.minimum(self.limit, self.limit[0])
        return np.where(np.isfinite(smaller), smaller, 0) * REPRESENTATION

    @cached_property
    def load(self) -> sparse.csc_array:
        """What each option (column) takes of each cell of the table of limits (row)."""
        option, column = np.nonzero(self.use)
        rows = np.concatenate([column, self.area[option] * 2 * self.years + column])
        entries = np.tile(self.use[option, column], 2)
        shape = (self.limit.size, len(self.use))
        return sparse.csc_array((entries, (rows, np.tile(option, 2))), shape=shape)

    @cached_property
    def links(self) -> sparse.csc_array:
        """Rows that are zero when each member of a group starts in the year of the one before."""
        order = np.argsort(self.unit_of, kind="stable")
        same = self.unit_of[order[1:]] == self.unit_of[order[:-1]]
        follower = np.full(self.candidates, NOTHING)
        follower[order[:-1][same]] = order[1:][same]
        later = np.flatnonzero(np.isin(self.candidate, follower))
        earlier = np.flatnonzero(follower[self.candidate] >= 0)
        columns = np.concatenate([later, earlier])
        member = np.concatenate([self.candidate[later], follower[self.candidate[earlier]]])
        signs = np.repeat([1.0, -1.0], [len(later), len(earlier)])
        shape = (self.candidates * self.years, len(self.use))
        return sparse.csc_array(
            (signs, (member * self.years + self.year[columns], columns)), shape=shape
        )

    def used(self, selection: Ints) -> Floats:
        """In the shape of the limits; each sum is rounded only once."""
        table = np.zeros(self.limit.shape)
        area = self.area[selection]
        table[0] = [math.fsum(column) for column in self.use[selection].T.tolist()]
        for row in np.unique(area):
            table[row] = [math.fsum(c) for c in self.use[selection[area == row]].T.tolist()]
        return table

    def room(self, selection: Ints) -> Floats:
        return np.maximum(self.limit - self.used(selection), 0)

    def broken(self, used: Floats) -> Flags:
        return used > self.limit * (1 + REPRESENTATION)

    def shortfalls(self, used: Floats) -> tuple[Shortfall, ...]:
        found = [
            Shortfall(
                "money" if column < self.years else "hours",
                int(row) - 1 if row else None,
                int(column) % self.years,
                float(self.limit[row, column]),
                float(used[row, column] - self.limit[row, column]),
            )
            for row, column in np.argwhere(self.broken(used))
        ]
        return tuple(sorted(found, key=lambda shortfall: shortfall.year))

    def feasible(self, selection: Ints) -> bool:
        """Every rule and every limit, with none of a solver's tolerances."""
        members = np.bincount(self.unit[selection], minlength=self.units)
        starts = np.unique(self.unit[selection] * self.years + self.year[selection])
        return bool(
            np.isin(selection, self.valid).all()
            and len(np.unique(self.candidate[selection])) == len(selection)
            and ((members == self.size) | ((members == 0) & ~self.forced)).all()
            and len(starts) == np.count_nonzero(members)
            and not self.broken(self.used(selection)).any()
        )

    def worth(self, selection: Ints) -> float:
        return math.fsum(self.benefit[selection].tolist())

    def plan(self, selection: Ints) -> Plan:
        if not self.feasible(selection):
            raise ArithmeticError("The plan breaks a limit or a rule.")
        choice = np.full(self.candidates, NOTHING)
        choice[self.candidate[selection]] = selection
        money, hours = np.hsplit(np.minimum(self.used(selection), self.limit), 2)
        return Plan(choice, self.worth(selection), money[0], hours[0], money[1:-1], hours[1:-1])


def _or_nothing(values: Ints | None, count: int) -> Ints:
    return np.full(count, NOTHING) if values is None else np.asarray(values, dtype=np.int64)


def _limit_table(problem: Problem, districts: int) -> Floats:
    limits, years = problem.limits, problem.money.shape[1]
    local = (limits.district_money, limits.district_hours)
    districts = max([districts, *(len(given) for given in local if given is not None)])
    table = np.full((districts + 2, 2, years), np.inf)
    for resource, whole in enumerate((limits.money, limits.hours)):
        if whole is not None:
            table[0, resource] = whole
        if (given := local[resource]) is not None and len(given):
            table[1 : 1 + len(given), resource] = given
    if not (table >= 0).all():
        raise ValueError("A limit cannot be negative.")
    return table.reshape(districts + 2, 2 * years)


def _units(problem: Problem) -> Ints:
    parent = list(range(problem.candidates))

    def root(member: int) -> int:
        while parent[member] != member:
            parent[member] = parent[parent[member]]
            member = parent[member]
        return member

    for group in problem.groups:
        for member in group[1:]:
            parent[root(member)] = root(group[0])
    roots = np.array([root(member) for member in range(problem.candidates)], dtype=np.int64)
    return np.unique(roots, return_inverse=True)[1].astype(np.int64)
