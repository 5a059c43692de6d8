"""What upkeep will cost on many lines at once, and what replacing some of it early would save.

All of it is linear in the components, so those that are alike on a line are followed together.
Work in a year is done at its start.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gridlife.engine.arrays import Flags, Floats, Ints
from gridlife.engine.money import Discounting
from gridlife.engine.upkeep.course import VALUED_YEARS, Course, survey_years
from gridlife.engine.upkeep.filtering import DEPARTURES, Today
from gridlife.engine.upkeep.phases import NEW

_CHUNK = 256
"""Groups followed at a time: few enough for their states to stay in the cache."""


@dataclass(frozen=True)
class Groups:
    """Components of one line and make that have one price, and that work takes together."""

    line: Ints
    make: Ints
    new_life: Floats
    """Of what planned work puts in, on an average line."""
    novelty: Floats
    """What is uncertain in that ln life, and that the line cannot tell."""
    singled_out: Flags
    """Some work would take these very components, and not whatever stands in their place."""


@dataclass(frozen=True)
class Outlook:
    """For each group. The first axis of each is replacements, then wear."""

    yearly: Floats
    """Left to upkeep, by year of the horizon."""
    yearly_new: Floats
    """Of its successors, by year since they were put in."""
    saved: Floats
    """By start year: the present value that goes with putting successors in every place."""
    saved_singly: Floats
    """The same where only the components of today that still stand are replaced."""
    standing: Floats
    """How many of those there are, by start year. It has no first axis."""
    by_interval: Floats
    """The present value left to upkeep, for each of the survey intervals that were tried."""


def valuation(money: Discounting) -> Discounting:
    return Discounting(money.rate, money.inflation, max(money.horizon, VALUED_YEARS))


def outlook(
    today: Today,
    owner: Ints,
    groups: Groups,
    since_survey: Ints,
    intervals: Ints,
    money: Discounting,
    *,
    years_ahead: int = 0,
    starts: int = 1,
    progress: Callable[[float], None] = lambda _: None,
) -> Outlook:
    """`owner` has each record's group. The horizon begins `years_ahead` years from today.

    `intervals` has a row for each line: its own survey interval, and then others to try.
    """
    size, horizon, moments = len(groups.line), money.horizon, years_ahead + starts
    weights = np.append(np.zeros(years_ahead), valuation(money).weights)
    tried = survey_years(since_survey.repeat(intervals.shape[1]), intervals.ravel(), len(weights))
    packed = np.packbits(tried, axis=1)
    _, first, which = np.unique(packed, axis=0, return_index=True, return_inverse=True)
    schedules, which = tried[first], which.reshape(intervals.shape)
    found = Outlook(
        yearly=np.zeros((2, size, horizon)),
        yearly_new=np.zeros((2, size, horizon)),
        saved=np.zeros((2, size, starts)),
        saved_singly=np.zeros((2, size, starts)),
        standing=np.zeros((size, starts)),
        by_interval=np.zeros((2, size, intervals.shape[1])),
    )
    standing_makes = np.unique(groups.make).tolist()
    for done, make in enumerate(standing_makes):
        progress(done / len(standing_makes))
        rows, kind = np.flatnonzero(groups.make == make), today.kind_of(make)
        model, place = today.kinds[kind], np.full(size + 1, -1)
        place[rows] = np.arange(len(rows))
        given_life = today.states(make, place[owner], len(rows))
        course = Course(model.ageing, model.lives(today.lives[make]))
        used, schedule = np.unique(which[groups.line[rows]], return_inverse=True)
        schedule = schedule.reshape(len(rows), -1)
        values = course.values(schedules[used], weights, moments)
        own, schedule_of = np.unique(schedule[:, 0], return_inverse=True)
        surveys, paces = schedules[used[own]], today.paces[groups.line[rows], kind].T

        # Those with the same schedule and successor are followed together.
        keys = np.column_stack([groups.new_life[rows], groups.novelty[rows]])
        successors, successor_of = np.unique(keys, axis=0, return_inverse=True)
        for number, (life, novelty) in enumerate(successors.tolist()):
            new, inherit = Course(model.ageing, model.lives(life)), model.inherited(novelty)
            new_values = np.einsum(
                "de,tkes->tkds", inherit, new.values(surveys, weights, moments)[..., 0]
            )
            fresh = np.tile(NEW, (len(DEPARTURES), len(own), 1))
            new_flows = new.flows(fresh, surveys[:, years_ahead : years_ahead + horizon])
            new_flows = np.einsum("de,kesn->skdn", inherit, new_flows)
            alike = successor_of.ravel() == number
            for at in np.unique(schedule_of[alike]).tolist():
                members = np.flatnonzero(alike & (schedule_of == at))
                for part in np.split(members, range(_CHUNK, len(members), _CHUNK)):
                    states, into = given_life[:, part] * paces[:, part, None], rows[part]
                    gains = values[:, :, :, own[at]] - new_values[:, :, :, at, None]
                    years = surveys[at : at + 1, : years_ahead + horizon]
                    _follow(course, states, years, gains[years_ahead:], groups, into, found)
                    found.yearly_new[:, into] = states.sum(axis=2).T @ new_flows[at]
                    others, index = np.unique(schedule[part], return_inverse=True)
                    each = np.einsum(
                        "dgs,kdis->kgi", states, values[0][:, :, others], optimize=True
                    )
                    index = index.reshape(1, len(part), -1)
                    found.by_interval[:, into] = np.take_along_axis(each, index, axis=2)
    return found


def _follow(
    course: Course,
    states: Floats,
    surveys: Flags,
    gains: Floats,
    groups: Groups,
    into: Ints,
    found: Outlook,
) -> None:
    """`gains` is what a successor saves in place of each state, by start year."""
    ahead, starts = surveys.shape[1] - found.yearly.shape[2], len(gains)
    flat_gains = gains.reshape(starts, 2, -1)
    yearly, saved = np.empty((surveys.shape[1], len(into), 2)), np.empty((starts, 2, len(into)))
    for year, now in enumerate(course.follow(states, surveys[:, :-1])):
        yearly[year] = now.sum(axis=0) @ course.counted
        if 0 <= year - ahead < starts:
            saved[year - ahead] = flat_gains[year - ahead] @ _by_group(now)
    found.yearly[:, into] = yearly[ahead:].T
    found.saved[:, into] = saved.transpose(1, 2, 0)
    if (singly := groups.singled_out[into]).any():
        kept = course.follow(states[:, singly], surveys[:, : ahead + starts - 1], renew=False)
        left = np.array([_by_group(now) for now in kept][ahead:])
        found.saved_singly[:, into[singly]] = (flat_gains @ left).transpose(1, 2, 0)
        found.standing[into[singly]] = left.sum(axis=1).T


def _by_group(states: Floats) -> Floats:
    """With a column for each group."""
    return states.transpose(1, 0, 2).reshape(states.shape[1], -1).T
