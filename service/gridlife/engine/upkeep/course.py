"""What becomes of components under ordinary upkeep.

Year t runs from moment t to moment t + 1, and today is moment 0. In it, what was condemned is
replaced by its like, which is new at the year's end, and the rest age. Then patrols condemn some of
what is well into grade 5, and a survey, if there is one, all that it grades 5.
"""

from collections.abc import Iterator

import numpy as np

from gridlife.engine.arrays import Flags, Floats, Ints
from gridlife.engine.upkeep.phases import CONDEMNED, STATES, STEEPNESS, Ageing, wear_weights

VALUED_YEARS = 100
"""Costs are followed for so long, or to the horizon if that is later."""

Surveys = Flags
"""Whether each year has a survey: a row for each group or schedule, a column for each year."""


def survey_years(since_last: Ints, interval: Ints, years: int) -> Surveys:
    """For lines last surveyed so many years ago. One that is overdue is surveyed in year 0.

    An interval of 0 means never.
    """
    first = np.maximum(interval - since_last - 1, 0)[:, None]
    year, every = np.arange(years), np.maximum(interval, 1)[:, None]
    return np.asarray((interval[:, None] > 0) & (year >= first) & ((year - first) % every == 0))


class Course:
    """For one make and its possible lives.

    Two things are counted: replacements, and wear. Wear is component-years at the hazard of grade
    3, so that a kind's level turns it into outages.
    """

    def __init__(self, ageing: Ageing, lives: Floats, steepness: float = STEEPNESS) -> None:
        self.lives = lives
        self.counted = np.column_stack([np.eye(STATES)[CONDEMNED], wear_weights(steepness)])
        aged = ageing.transitions(lives)
        aged[:, CONDEMNED] = 0
        self._kept = aged @ _condemning(ageing.condemned())
        self._renewed = self._kept.copy()
        self._renewed[:, CONDEMNED, 0] = 1
        self._survey = _condemning(ageing.readings[4])

    def follow(self, states: Floats, surveys: Surveys, *, renew: bool = True) -> Iterator[Floats]:
        """The states at the start of each year, and at the end of the last.

        Without `renew`, only the components of today are followed, for as long as they stand.
        """
        yield states
        for surveyed in surveys.T:
            states = states @ (self._renewed if renew else self._kept)
            if surveyed.all():  # So one schedule serves for all groups.
                states = states @ self._survey
            elif surveyed.any():
                states[:, surveyed] = states[:, surveyed] @ self._survey
            yield states

    def flows(self, states: Floats, surveys: Surveys, *, renew: bool = True) -> Floats:
        """Replacements and wear, by life, group and year."""
        yearly = np.empty((surveys.shape[1], *states.shape[:2], 2))
        for row, now in zip(yearly, self.follow(states, surveys, renew=renew), strict=False):
            np.matmul(now, self.counted, out=row)
        return yearly.transpose(3, 1, 2, 0)

    def values(self, surveys: Surveys, weights: Floats, moments: int) -> Floats:
        """What is still to come from each state, each year's figure times its weight.

        The axes are the first `moments`, the two things counted, the life, schedule and state.
        """
        counted = self.counted.T[:, None, None, :]
        back = np.ascontiguousarray(self._renewed.transpose(0, 2, 1))
        value = np.zeros((2, len(self.lives), len(surveys), STATES))
        kept = np.zeros((moments, *value.shape))
        for year in reversed(range(surveys.shape[1])):
            if (surveyed := surveys[:, year]).any():
                value[:, :, surveyed] = value[:, :, surveyed] @ self._survey.T
            value = value @ back + weights[year] * counted
            if year < moments:
                kept[year] = value
        return kept


def _condemning(chances: Floats) -> Floats:
    moved = np.diag(1 - chances)
    moved[:, CONDEMNED] += chances
    return moved
