"""The figures of a screening as arrays, by either method."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.money import Discounting
from gridlife.kit.schemas import Notice
from gridlife.renewal.screening.inputs import ScreeningInputs
from gridlife.renewal.screening.result import ScreeningUpkeep


@dataclass(frozen=True)
class Held:
    """An entry for each group of components on a line."""

    line: Ints
    count: Floats
    kind: NDArray[np.str_]
    grade: Ints
    risk: Floats
    """The present value."""


@dataclass(frozen=True)
class Work:
    """Rows are alternatives, line after line."""

    removed: Floats
    """By year, as is `added`. The others are by start year."""
    added: Floats
    benefits: Floats
    costs: Floats
    hours: Floats


@dataclass(frozen=True)
class Figures:
    """Rows are lines, and columns are years."""

    failures: Floats
    replacements: Floats
    wear_outages: Floats
    weather_faults: Floats
    risk: Floats
    parts: Floats
    """The present value, with a column for each of interruptions, repairs, safety, environment."""
    per_outage: Floats
    held: Held
    work: Work
    warnings: list[Notice]
    upkeep: list[ScreeningUpkeep] | None = None


def discounting(inputs: ScreeningInputs) -> Discounting:
    given = inputs.economics
    return Discounting(given.discount_rate, given.inflation, given.horizon_years)


def first_work(inputs: ScreeningInputs) -> Ints:
    """Where each line's alternatives begin among all, and last their number."""
    return np.cumsum([0, *(len(line.alternatives) for line in inputs.lines)])


def outage_costs(inputs: ScreeningInputs) -> tuple[Floats, Floats]:
    """Of a wear outage and of a random one on each line, material aside, in the four `parts`."""
    usual, models = (0.0, 0.0), inputs.lifetime_models
    if models:
        usual = models.wear_outage.build().mean, models.random_outage.build().mean
    costs = np.zeros((2, len(inputs.lines), 4))
    for row, line in enumerate(inputs.lines):
        own = line.per_outage
        costs[:, row, 0] = own.wear_interruptions, own.random_interruptions
        costs[:, row, 1] = own.hours or usual
        costs[:, row, 2:] = own.safety, own.environment
    costs[:, :, 1] *= inputs.economics.repair_cost_per_hour
    return costs[0], costs[1]
