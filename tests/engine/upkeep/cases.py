"""Records written out by hand, and a plain simulation of the model to check the engine against."""

import numpy as np

from gridlife.engine.upkeep.filtering import KindModel, Today
from gridlife.engine.upkeep.phases import Ageing
from gridlife.engine.upkeep.records import Records

YEAR = 2025
AGEING = Ageing((0.3, 0.3, 0.25, 0.15), noise=0.3, patrol_share=0.3)


def records(*components):
    """Each is a dict, with `readings` as pairs of year and grade."""
    width = max(len(each.get("readings", ())) for each in components) or 1
    read = np.zeros((len(components), width, 2), dtype=np.int64)
    for row, each in zip(read, components, strict=True):
        for place, pair in enumerate(each.get("readings", ())):
            row[place] = pair

    def column(name, default=0):
        return np.array([each.get(name, default) for each in components])

    return Records(
        *(column("line"), column("kind"), column("kind"), column("count", 1.0).astype(float)),
        *(column("installed"), column("built"), column("retired"), read[..., 0], read[..., 1]),
        column("survivors_only", False),
    )


def today(given, life=60.0, ageing=AGEING, spread=0.2):
    kind = KindModel(ageing, spread, survey_interval=10, other_retirements=0.002)
    return Today(given, YEAR, [kind], np.array([life]), given.line.max() + 1)


def states(now):
    """Each component's, with the chances of its line's lives."""
    size = len(now.records)
    each = now.states(0, np.arange(size), size) / now.records.count[:, None]
    return each * now.paces[now.records.line, 0].T[:, :, None]


def simulated(rng, ageing, life, surveys, size):
    """Replacements and wear per new component in each year, by drawing the phases' times."""
    phases = np.array([7, 4, 4, 4, 3])
    means = np.repeat([*ageing.shares, ageing.shares[-1]] / phases, phases) * life
    places = np.append(
        0.5 + np.repeat(1 / phases, phases).cumsum() - np.repeat(0.5 / phases, phases), 5
    )

    def drawn():
        return rng.exponential(means, (size, 22)).cumsum(axis=1)

    ends, age, condemned = drawn(), np.zeros(size), np.zeros(size, dtype=bool)
    replaced, wear = [], []
    for surveyed in surveys:
        position = places[(ends < age[:, None]).sum(axis=1)]
        replaced.append(condemned.mean())
        wear.append((3 ** (np.where(condemned, 5, position) - 3)).mean())
        ends, age = np.where(condemned[:, None], drawn(), ends), np.where(condemned, 0, age + 1)
        phase = (ends < age[:, None]).sum(axis=1)
        read = places[phase] + rng.normal(0, ageing.noise, size)
        condemned = (phase == 22) | ((phase >= 20) & (rng.random(size) < ageing.patrol_share))
        condemned |= surveyed & (read > 4.5)
    return np.array([replaced, wear])
