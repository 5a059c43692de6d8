"""How a synthetic grid truly wears, is inspected and fails.

This is not the condition method's model, and shares nothing with it, so that it can judge it.
Damage is continuous: (age / life) to a power, with a life that each component draws once. A grade
spans a quarter of it, and grade 5 begins at 1. Every figure here is made up.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

COVERED = ("blx", "bll")
LIVES = {
    "conductor": {"cu": 78, "feal": 66, "fe": 58, "blx": 52, "bll": 54},
    "insulator": {"porcelain": 70, "glass": 76, "composite": 50},
    "pole": {"creosote": 72, "salt": 52},
    "crossarm": {"steel": 80, "wood": 58, "aluminium": 70},
    "foundation": {"rock": 105, "soil": 75, "concrete": 90},
}
_OUTAGES = {"conductor": 1.3, "insulator": 1.7, "pole": 0.4, "crossarm": 0.4, "foundation": 0.1}


@dataclass(frozen=True)
class World:
    """A spread is the standard deviation of a logarithm."""

    lives: Mapping[str, Mapping[str, float]] = field(default_factory=lambda: LIVES)
    """Median years to grade 5, by kind and material."""
    line_spread: float = 0.15
    own_spread: float = 0.22
    acceleration: float = 1.5
    """The power of age. At 1, the grades last equally long."""
    reading_noise: float = 0.3
    """In grades, for each reading."""
    inspector_noise: float = 0.1
    """In grades, shared by all readings of one survey of a line."""
    survey_intervals: tuple[int, int, int] = (10, 8, 5)
    """Of a fifth of the lines, of just over half, and of a quarter."""
    all_on_record: bool = False
    """Otherwise the surveys of that fifth were made, but their grades are lost."""
    patrol: float = 0.3
    """The yearly chance that a patrol condemns what is far gone."""
    outages: Mapping[str, float] = field(default_factory=lambda: _OUTAGES)
    """Wear outages a year per 1,000 components at the start of grade 5, by kind."""
    outage_power: float = 4
    outage_floor: float = 0.02
    """The hazard of a new component, as a share of that."""
    weather: float = 4
    """Faults per 100 km-year on bare conductor."""
    covered_share: float = 0.4
    """How many of them would also strike covered conductor."""
    exposure_spread: float = 0.7
    storm_spread: float = 0.4
    wear_hours: float = 5
    weather_hours: float = 3.5
    cost_per_hour: float = 15_000
    """The median line's interruption cost."""
    first_record: int = 2010
    """The first year of the surveys, the replacements and the fault log that are kept."""

    def damage(self, age: Floats, life: Floats) -> Floats:
        return (np.maximum(age, 0) / life) ** self.acceleration

    def outage_chance(self, damage: Floats, level: Floats) -> Floats:
        return -np.expm1(-level * (self.outage_floor + damage**self.outage_power))

    def patrol_chance(self, damage: Floats) -> Floats:
        return self.patrol * np.clip((damage - 1) / 0.3, 0, 1)


def scatter(random: np.random.Generator, spread: float, size: int | tuple[int, ...]) -> Floats:
    """Lognormal factors with a mean of 1."""
    return random.lognormal(-(spread**2) / 2, spread, size)


def hours(random: np.random.Generator, mean: float, size: int) -> Floats:
    """How long so many outages last."""
    return mean * scatter(random, 0.6, size)


@dataclass(frozen=True)
class Year:
    """What happened, as numbers of places."""

    replaced: Ints
    """In the spring, having been condemned the year before."""
    failed: Ints
    """Caused an outage, and were replaced at once."""
    read: Ints
    grades: Ints
    expected_outages: float


@dataclass
class Places:
    """Each holds one component at a time, which is replaced in kind."""

    line: Ints
    usual_life: Floats
    """The median for its material on its line."""
    level: Floats
    """Its hazard at a damage of 1."""
    born: Ints
    life: Floats
    condemned: Flags

    def live(self, world: World, random: np.random.Generator, year: int, surveyed: Flags) -> Year:
        """One year of ordinary upkeep. `surveyed` has a flag for each line."""
        replaced = np.flatnonzero(self.condemned)
        self._renew(world, random, replaced, year)
        there = np.flatnonzero(self.born <= year)
        damage = world.damage(np.float64(year + 0.5) - self.born[there], self.life[there])
        chance = world.outage_chance(damage, self.level[there])
        fails = random.random(len(there)) < chance
        self.condemned[there] = random.random(len(there)) < world.patrol_chance(damage)

        seen = surveyed[self.line[there]] & ~fails
        read = there[seen]
        error = random.normal(0, world.inspector_noise, len(surveyed))[self.line[read]]
        error += random.normal(0, world.reading_noise, len(read))
        grades = np.clip(1 + np.floor(4 * damage[seen] + error), 1, 5).astype(np.int64)
        self.condemned[read[grades == 5]] = True
        self._renew(world, random, there[fails], year + 1)
        return Year(replaced, there[fails], read, grades, float(chance.sum()))

    def _renew(self, world: World, random: np.random.Generator, places: Ints, year: int) -> None:
        own = random.lognormal(0, world.own_spread, len(places))
        self.life[places] = self.usual_life[places] * own
        self.born[places] = year
        self.condemned[places] = False
