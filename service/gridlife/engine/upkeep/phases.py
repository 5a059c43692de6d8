"""A component's hidden state, and how an inspector reads it. Time is in years.

It moves through several phases in each grade, each with an exponential time. Its life is the mean
time to reach grade 5. In a last state it is condemned, and is replaced in the next year.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.lifetimes.gamma import Gamma
from gridlife.engine.lifetimes.gamma_sum import GammaSum

PHASES = (7, 4, 4, 4, 3)
"""In each grade. The more there are, the more regular is the time in it. With three in grade 1,
young lines that are all as new seem to age slowly, and their materials to last far too long."""
FIRSTS = tuple(np.cumsum([0, *PHASES]).tolist())
FIRST_OF_GRADE_5, CONDEMNED = FIRSTS[4:]
STATES = CONDEMNED + 1

POSITIONS: Floats = np.concatenate(
    [*(grade - 0.5 + (np.arange(n) + 0.5) / n for grade, n in enumerate(PHASES, 1)), [5.0]]
)
"""On the scale of grades: the phases of grade 5 lie at 4 2/3, 5 and 5 1/3."""
NEW: Floats = np.eye(STATES)[0]
STEEPNESS = 3.0
"""The factor on the hazard of an outage for each grade. It is assumed, not fitted."""

_SQUARINGS = 9


def wear_weights(steepness: float = STEEPNESS) -> Floats:
    """Each state's hazard of an outage, where that of the middle of grade 3 is 1."""
    return np.asarray(steepness ** (POSITIONS - 3))


@dataclass(frozen=True)
class Ageing:
    """All that a kind's components have in common, whatever their life."""

    shares: tuple[float, ...]
    """Of the life, spent in the grades 1 to 4. Grade 5 passes at the pace of grade 4."""
    noise: float
    """The standard deviation of a reading before it is rounded, in grades."""
    patrol_share: float
    """Of those well into grade 5, the share that is condemned in a year without a survey."""
    earlier_pace: float = 1.0
    """How fast it seems to have aged before its first record, where today's pace is 1. It takes up
    what the register has forgotten, so that the grades' own changes set the forecast's pace."""

    @cached_property
    def readings(self) -> Floats:
        """The chance of each grade, a row for each grade and a column for each state."""
        edges = np.array([-np.inf, 1.5, 2.5, 3.5, 4.5, np.inf])[:, None]
        seen = np.append(POSITIONS[:-1], POSITIONS[-2])
        low, high = (edges[:-1] - seen) / self.noise, (edges[1:] - seen) / self.noise
        # From the nearer tail, where a difference of two numbers near 1 would round to 0.
        flip = np.where(low > 0, -1.0, 1.0)
        return np.asarray(np.abs(special.ndtr(flip * high) - special.ndtr(flip * low)))

    def condemned(self, surveyed: float = 0.0) -> Floats:
        """By state, the chance of being condemned at the end of a year with a survey so likely."""
        patrolled = self.patrol_share * (np.arange(STATES) > FIRST_OF_GRADE_5)
        patrolled[CONDEMNED] = 1
        return np.asarray(1 - (1 - patrolled) * (1 - surveyed * self.readings[4]))

    def transitions(self, lives: Floats, years: float = 1.0) -> Floats:
        """For each life, the chances of moving from state to state with nobody looking."""
        shares = np.repeat(np.divide([*self.shares, self.shares[-1]], PHASES), PHASES)
        squarings = _SQUARINGS + max(int(np.log2(max(years, 1))), 0)
        rates = years / (lives[:, None] * shares) / 2**squarings
        generator, phase = np.zeros((len(lives), STATES, STATES)), np.arange(CONDEMNED)
        generator[:, phase, phase], generator[:, phase, phase + 1] = -rates, rates
        moved: Floats = np.eye(STATES) + generator / 4
        for order in (3, 2, 1):
            moved = np.eye(STATES) + generator @ moved / order
        for _ in range(squarings):
            moved = moved @ moved
        return moved

    def lifetime(self, life: float) -> Lifetime:
        """From new to grade 5."""
        return GammaSum(
            tuple(Gamma(n, s * life / n) for n, s in zip(PHASES, self.shares, strict=False))
        )


@dataclass(frozen=True)
class TimeToGrade5:
    """The `Remaining` lives of components whose state and life are known only as chances."""

    ageing: Ageing
    lives: Floats
    states: Floats
    """Each component's chances sum to 1, over lives and states together."""

    def __len__(self) -> int:
        return int(self.states.shape[1])

    def __getitem__(self, components: slice) -> Self:
        return replace(self, states=self.states[:, components])

    def log_survival(self, years: Floats) -> Floats:
        moved = (self.ageing.transitions(self.lives, each) for each in years.tolist())
        sound = np.array([each[:, :, :FIRST_OF_GRADE_5].sum(axis=2) for each in moved])
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(np.einsum("lcs,tls->ct", self.states, sound).clip(0, 1)))

    def quantile(self, component: int, probability: Floats) -> Floats:
        years = np.append(0.0, np.geomspace(0.01, 5 * self.lives.max(), 200))
        reached = -np.expm1(self[component : component + 1].log_survival(years)[0])
        return np.asarray(np.interp(probability, reached, years))
