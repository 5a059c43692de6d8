"""A synthetic grid of any size as it was built, the same for the same seed.

Its pylons per decade, its kilometres per pylon and its share of FeAl conductor are those of the
grid in "Risk-based maintenance planning and renewal strategy for high-voltage overhead lines" (MSc
thesis, University of Agder, 2015, with figures from Agder Energi Nett). All else is made up.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

import numpy as np

from gridlife.assets.register import geometry
from gridlife.kit.tables import Json

PYLONS_BY_DECADE = {
    1920: 54,
    1930: 25,
    1940: 741,
    1950: 4272,
    1960: 5486,
    1970: 8273,
    1980: 9906,
    1990: 7087,
    2000: 5265,
    2010: 1380,
}
KM_PER_PYLON = 3853 / sum(PYLONS_BY_DECADE.values())
FEAL_SHARE = 0.8157
LAST_BUILD_YEAR = 2015

DEFAULT_SEED = 1
LABEL = {"synthetic": True}
INSPECTOR = "Synthetic survey"

_FOUNDATION_SHARE = 0.47
# For each kind, the materials that were built before each year, with their weights.
_MATERIALS: dict[str, dict[int, dict[str, int]]] = {
    "conductor": {1965: {"cu": 5, "fe": 1}, 1985: {"cu": 1}, 9999: {"blx": 3, "bll": 1}},
    "insulator": {
        1970: {"porcelain": 1},
        1995: {"porcelain": 2, "glass": 3},
        9999: {"glass": 3, "composite": 2},
    },
    "pole": {1955: {"creosote": 1}, 1985: {"creosote": 4, "salt": 1}, 9999: {"creosote": 1}},
    "crossarm": {1975: {"steel": 3, "wood": 1}, 9999: {"steel": 3, "wood": 1, "aluminium": 2}},
}


@dataclass(frozen=True, slots=True)
class Part:
    kind: str
    material: str
    frailty: float
    """Standard normal. The higher, the faster it wears."""


@dataclass(frozen=True)
class SyntheticPylon:
    external_id: str
    sequence: int
    longitude: float
    latitude: float
    parts: list[Part]


@dataclass(frozen=True)
class SyntheticLine:
    fields: Json
    """As the register stores them. Its pylons and first components are of the same year."""
    pylons: list[SyntheticPylon]
    survey_year: int
    """Places its surveys in the calendar."""
    survey_days: list[int]
    """When in the season they are made: none, one or two days, the more the more often."""
    climate: float
    """Standard normal. The higher, the faster it wears."""


def prefix(seed: int) -> str:
    """What the external ids of a seed's grid start with."""
    return f"SYN{seed}-"


def lines(pylons: int, seed: int = DEFAULT_SEED) -> Iterator[SyntheticLine]:
    random = Random(seed)
    plans = [
        (random.randint(decade, min(decade + 9, LAST_BUILD_YEAR)), size)
        for decade, size in _line_sizes(pylons, random)
    ]
    random.shuffle(plans)
    spans_m = np.array([random.uniform(0.8, 1.2) for _ in plans])
    spans = np.array([size - 1 for _, size in plans])
    spans_m *= 1000 * KM_PER_PYLON * pylons / (spans_m @ spans)
    feal = _feal_lines([year for year, _ in plans], (spans_m * spans).tolist(), random)
    for number, (year, size) in enumerate(plans):
        if number % 24 == 0:
            centre = (random.uniform(7.2, 8.2), random.uniform(58.35, 59.2))
        external_id = f"{prefix(seed)}{number + 1:04}"
        course = _course(centre, size, float(spans_m[number]), random)
        shape = {"type": "LineString", "coordinates": course}
        fields = {
            "external_id": external_id,
            "name": f"Synthetic line {number + 1}",
            "installed_year": year,
            "length_km": round(geometry.length_km(shape), 4),
            "voltage_kv": 22.0,
            "municipality": f"Synthetic municipality {_cell(*centre, 5)}",
            "district": f"Synthetic district {_cell(*centre, 2)}",
            "substation": f"Synthetic substation {seed}.{number // 24 + 1}",
            "feeder": f"Synthetic feeder {seed}.{number // 4 + 1}",
            "owner": "Synthetic grid",
            "attributes": LABEL | {"demo_grid_pylons": pylons, "demo_grid_seed": seed},
            "geometry": shape,
        }
        materials = {kind: _material(kind, year, random) for kind in _MATERIALS}
        if number in feal:
            materials["conductor"] = "feal"
        survey_year = random.randint(2021, 2025)
        days = [random.randrange(150) for _ in range(random.choices([0, 1, 2], [20, 55, 25])[0])]
        climate = random.normalvariate(0, 1)
        on_line = [
            SyntheticPylon(
                f"{external_id}-{sequence:03}",
                sequence,
                longitude,
                latitude,
                _parts(materials, sequence == size, random),
            )
            for sequence, (longitude, latitude) in enumerate(course, 1)
        ]
        yield SyntheticLine(fields, on_line, survey_year, days, climate)


def _line_sizes(pylons: int, random: Random) -> Iterator[tuple[int, int]]:
    """The decade and number of pylons of each line. A line has at least two."""
    running = np.cumsum(list(PYLONS_BY_DECADE.values()))
    placed = 0
    for decade, so_far in zip(PYLONS_BY_DECADE, running / running[-1], strict=True):
        due = round(so_far * pylons)
        due += due == pylons - 1
        while due - placed >= 2:
            size = random.randint(8, 64)
            size = due - placed if due - placed - size < 2 else size
            placed += size
            yield decade, size


def _feal_lines(years: list[int], lengths: list[float], random: Random) -> set[int]:
    """The others are mostly old (copper) or new (covered), and together hold their share of km."""
    unusual = [abs(year - 1978) * random.random() for year in years]
    left = (1 - FEAL_SHARE) * sum(lengths)
    feal = set()
    for number in sorted(range(len(years)), key=lambda number: -unusual[number]):
        if lengths[number] <= left:
            left -= lengths[number]
        else:
            feal.add(number)
    return feal


def _cell(longitude: float, latitude: float, across: int) -> int:
    """The number of a square on a map that is cut `across` times each way."""
    return 1 + int((longitude - 7.2) * across) + across * int((latitude - 58.35) / 0.85 * across)


def _course(
    centre: tuple[float, float], pylons: int, span_m: float, random: Random
) -> list[list[float]]:
    bearing = random.uniform(0, 360)
    longitude, latitude, _ = geometry.WGS84.fwd(*centre, bearing, random.uniform(100, 8000))
    course = []
    for _ in range(pylons):
        course.append([round(longitude, 6), round(latitude, 6)])
        if random.random() < 0.2:
            bearing += random.gauss(0, 25)
        longitude, latitude, _ = geometry.WGS84.fwd(longitude, latitude, bearing, span_m)
    return course


def _material(kind: str, year: int, random: Random) -> str:
    weights = next(weights for until, weights in _MATERIALS[kind].items() if year < until)
    return random.choices(list(weights), list(weights.values()))[0]


def _parts(materials: dict[str, str], last: bool, random: Random) -> list[Part]:
    held = {kind: name for kind, name in materials.items() if not (last and kind == "conductor")}
    if random.random() < _FOUNDATION_SHARE:
        held["foundation"] = random.choice(["rock", "rock", "soil", "concrete"])
    return [Part(kind, material, random.normalvariate(0, 1)) for kind, material in held.items()]
