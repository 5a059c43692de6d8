"""Rates and times applied to the switching outcomes: who is cut off, how often, for how long."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridlife.engine.network.model import (
    HOURS_PER_YEAR,
    MOMENTARY_HOURS,
    Flags,
    Ints,
    Modes,
    Operation,
    Reals,
)
from gridlife.engine.network.sets import matches
from gridlife.engine.network.switching import Effects, Outcomes

OVERLAP_VALID_UP_TO = 0.01
"""The share of the year under repair beyond which third-order overlaps begin to count."""


@dataclass(frozen=True)
class Interruptions:
    """Rows that each cut off one group of loads for one duration, never a mean of several.

    Modes with the same outcome and repair time form a pool and share their rows. To price a
    customer group whose loads have `kw`, with `unit = cost_per_kw(cuts.hours)`:

        experienced = kw * cuts.by_load(unit)
        caused = cuts.by_mode(unit * cuts.summed(kw))
    """

    outcomes: Outcomes
    modes: Modes
    operation: Operation
    effects: Effects
    mode_pool: Ints
    pool_rate: Reals
    pool: Ints
    """For each row, like the fields below."""
    group: Ints
    chance: Reals
    """That a fault of the pool leads to this row."""
    hours: Reals
    """Zero where a recloser clears the fault."""
    first_pool: Ints
    """The pool under repair in an overlap, and -1 for a single fault."""
    transferred: Flags
    """Whether the row assumes that the ties work."""
    switched_hours: Reals
    """When switching restores supply, and infinity where only the repair does."""
    varying_repair_hours: Reals
    """The mean time to repair where that time varies, and zero where it is fixed."""

    @cached_property
    def rate(self) -> Reals:
        return self.chance * self.pool_rate[self.pool]

    @cached_property
    def sustained(self) -> Flags:
        return self.hours > MOMENTARY_HOURS * (1 + 1e-9)

    @property
    def overlapping(self) -> Flags:
        return self.first_pool >= 0

    @property
    def often_down(self) -> Ints:
        """The sites under repair so much of the year that second-order overlaps fall short."""
        down = self.modes.rate * self.modes.repair_hours / HOURS_PER_YEAR
        if self.modes.temporary is not None:
            down = down * ~self.modes.temporary
        return np.flatnonzero(np.bincount(self.modes.site, down) > OVERLAP_VALID_UP_TO)

    def summed(self, per_load: Reals) -> Reals:
        """For each row, the sum over the loads that it cuts off."""
        zones = self.outcomes.zones
        per_group = self.effects.members @ np.bincount(zones.of_load, per_load, zones.count)
        return np.asarray(per_group[self.group], dtype=np.float64)

    def by_load(self, per_row: Reals) -> Reals:
        """For each load, the yearly sum of an amount that each interruption brings."""
        per_group = np.bincount(self.group, self.rate * per_row, len(self.effects.case))
        per_zone = self.effects.members.T @ per_group
        return np.asarray(per_zone[self.outcomes.zones.of_load], dtype=np.float64)

    def per_failure(self, per_row: Reals) -> Reals:
        """For each mode, the amount expected of one fault, even where its rate is zero."""
        per_pool = np.bincount(self.pool, self.chance * per_row, len(self.pool_rate))
        return per_pool[self.mode_pool].astype(np.float64)

    def by_mode(self, per_row: Reals) -> Reals:
        """For each mode, the yearly sum of the amount."""
        return self.modes.rate * self.per_failure(per_row)


def interruptions(
    outcomes: Outcomes, modes: Modes, operation: Operation, *, overlaps: bool = True
) -> Interruptions:
    """Searches the graph only the first time that `outcomes` meets a kind of event."""
    temporary = np.zeros(len(modes.site), bool) if modes.temporary is None else modes.temporary
    effects = outcomes.effects(
        fuse_failures=operation.fuse_success < 1, temporary=bool(temporary.any()), overlaps=overlaps
    )
    repairs, repair_index = np.unique(modes.repair_hours, return_inverse=True)
    mode_case = outcomes.site_case[modes.site] + temporary * outcomes.cases
    varies = np.zeros(len(modes.site), bool) if modes.varies is None else modes.varies
    mode_key = (mode_case * len(repairs) + repair_index) * 2 + varies
    keys, mode_pool = np.unique(mode_key, return_inverse=True)
    keys, pool_varies = keys // 2, keys % 2 == 1
    pool_case, pool_repair = keys // len(repairs), repairs[keys % len(repairs)]
    pool_rate = np.bincount(mode_pool, modes.rate, len(keys)).astype(np.float64)

    group, pool = matches(effects.case, pool_case)
    single = effects.first_case[group] < 0
    pair, first = matches(effects.first_case[group], pool_case)
    first_repair, second_repair = pool_repair[first], pool_repair[pool[pair]]
    both = first_repair + second_repair
    until_either = first_repair * second_repair / np.where(both > 0, both, 1)
    repair = np.concatenate([pool_repair[pool[single]], until_either])
    chance = np.concatenate(
        [np.ones(single.sum()), pool_rate[first] * first_repair / HOURS_PER_YEAR]
    )
    first = np.concatenate([np.full(single.sum(), -1), first])
    group, pool = (np.concatenate([each[single], each[pair]]) for each in (group, pool))

    fuse, transfer = operation.fuse_success, operation.transfer_probability
    chance *= np.array([1, fuse, 1 - fuse])[effects.fuse[group]]
    times = np.array(
        [operation.remote_hours, operation.mixed_hours, operation.manual_hours, np.inf, 0]
    )
    switched = times[effects.step[group]]
    transferred = np.ones(len(group), bool)
    if transfer < 1:
        unaided = times[effects.step_without_ties[group]]
        group, pool, first = (np.tile(each, 2) for each in (group, pool, first))
        chance = np.concatenate([chance * transfer, chance * (1 - transfer)])
        switched, repair = np.concatenate([switched, unaided]), np.tile(repair, 2)
        transferred = np.concatenate([transferred, ~transferred])
    hours = np.minimum(switched, repair)
    varying = repair * (pool_varies[pool] | ((first >= 0) & pool_varies[first]))
    rows = (pool, group, chance, hours, first, transferred, switched, varying)
    return Interruptions(outcomes, modes, operation, effects, mode_pool, pool_rate, *rows)
