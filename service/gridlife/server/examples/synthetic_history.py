"""A synthetic grid from its first line to the end of 2025: what is on record, and what is not."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np

from gridlife.server.examples.hidden_wear import (
    COVERED,
    LIVES,
    Flags,
    Floats,
    Ints,
    Places,
    World,
    Year,
    hours,
    scatter,
)
from gridlife.server.examples.synthetic_grid import Part, SyntheticLine, SyntheticPylon

LAST_YEAR = 2025
_WEATHER = ("VEGETASJON", "VIND", "SNØ/IS", "TORDENVÆR")
_WEAR = {"pole": "RÅTE", "insulator": "SPREKK/BRUDD", "conductor": "SLITASJE"}


@dataclass(frozen=True)
class Survey:
    line: int
    at: datetime
    places: list[int]
    grades: list[int]


@dataclass(frozen=True)
class Outage:
    at: datetime
    line: int
    place: int | None
    """None for weather."""
    cause: str
    minutes: int


class History:
    """Lines and places are known by their numbers, in the grid's order."""

    def __init__(self, lines: Iterable[SyntheticLine], world: World, seed: int) -> None:
        self.world, self.lines = world, list(lines)
        self._random = random = np.random.default_rng(seed)
        self.held: list[tuple[SyntheticPylon, Part]] = [
            (pylon, part) for line in self.lines for pylon in line.pylons for part in pylon.parts
        ]
        count = len(self.lines)
        self.km: Floats = np.array([line.fields["length_km"] for line in self.lines])
        self.built: Ints = np.array([line.fields["installed_year"] for line in self.lines])
        self.cost_per_hour: Floats = np.round(
            world.cost_per_hour * random.lognormal(0, 1.1, count), -1
        )
        self.bare_faults = (
            self.km * world.weather / 100 * scatter(random, world.exposure_spread, count)
        )
        """Each line's weather faults in a mean year, were it bare."""
        self.covered: Flags = np.array(
            [line.pylons[0].parts[0].material in COVERED for line in self.lines]
        )
        self.intervals: Ints = np.array(
            [world.survey_intervals[len(line.survey_days)] for line in self.lines]
        )
        self._survey_years = np.array([line.survey_year for line in self.lines])
        self._survey_years -= 5 * (np.arange(count) % 2)
        self.places = self._new_places()

        self.installed: Ints = self.places.born.copy()
        """Of the first component on record in each place."""
        self.replacements: dict[int, list[tuple[datetime, str]]] = defaultdict(list)
        """By place: when and why."""
        self.surveys: list[Survey] = []
        self.outages: list[Outage] = []
        self.grades: Ints = np.zeros_like(self.installed)
        """The latest on record of what stands now, or 0."""
        self.expected_wear_outages = 0.0
        """In the log's years."""
        for year in range(int(self.built.min()), LAST_YEAR + 1):
            events = self.places.live(world, random, year, self.surveyed(year))
            if year < world.first_record:
                self.installed[events.replaced] = self.installed[events.failed] = year
            else:
                self._record_upkeep(year, events)
                self._record_outages(year, events)
        self.outages.sort(key=lambda outage: outage.at)

    def surveyed(self, year: int) -> Flags:
        due: Flags = (year - self._survey_years) % self.intervals == 0
        return due & (self.built < year)

    def weather_faults(self) -> Floats:
        """Each line's, in a mean year."""
        return self.bare_faults * np.where(self.covered, self.world.covered_share, 1)

    def _new_places(self) -> Places:
        """Half the variance of a line's pace is common to its kinds."""
        world, kinds, parts = self.world, list(LIVES), [part for _, part in self.held]
        sizes = [sum(len(pylon.parts) for pylon in line.pylons) for line in self.lines]
        on = np.repeat(np.arange(len(sizes)), sizes)
        climate = np.array([[line.climate] for line in self.lines])
        pace = (climate + self._random.normal(size=(len(sizes), len(kinds)))) / np.sqrt(2)
        usual = np.array([world.lives[part.kind][part.material] for part in parts], dtype=float)
        usual *= np.exp(-world.line_spread * pace[on, [kinds.index(part.kind) for part in parts]])
        return Places(
            line=on,
            usual_life=usual,
            level=np.array([world.outages[part.kind] / 1000 for part in parts]),
            born=self.built[on],
            life=usual * np.exp(-world.own_spread * np.array([part.frailty for part in parts])),
            condemned=np.zeros(len(parts), dtype=bool),
        )

    def _record_upkeep(self, year: int, events: Year) -> None:
        spring = datetime(year, 3, 15, 10, tzinfo=UTC)
        for place in events.replaced.tolist():
            self.replacements[place].append((spring, "condition"))
        self.grades[events.replaced] = self.grades[events.failed] = 0
        bounds = np.searchsorted(self.places.line[events.read], np.arange(len(self.lines) + 1))
        for number in np.flatnonzero(self.surveyed(year)).tolist():
            days = self.lines[number].survey_days
            if days or self.world.all_on_record:
                day = days[year % len(days)] if days else 0
                at = datetime(year, 5, 1, 10, tzinfo=UTC) + timedelta(days=day)
                own = slice(bounds[number], bounds[number + 1])
                read, grades = events.read[own], events.grades[own]
                self.surveys.append(Survey(number, at, read.tolist(), grades.tolist()))
                self.grades[read] = grades

    def _record_outages(self, year: int, events: Year) -> None:
        world, random = self.world, self._random

        def log(line: int, place: int | None, cause: str, mean_hours: float) -> datetime:
            # After the spring's work for wear, so that a place's events keep their order.
            minute = int(random.integers(0 if place is None else 75 * 1440, 362 * 1440))
            at = datetime(year, 1, 1, tzinfo=UTC) + timedelta(minutes=minute)
            minutes = round(60 * float(hours(random, mean_hours, 1)[0]))
            self.outages.append(Outage(at, line, place, cause, minutes))
            return at

        self.expected_wear_outages += events.expected_outages
        for place in events.failed.tolist():
            cause = _WEAR.get(self.held[place][1].kind, "ALDRING")
            at = log(int(self.places.line[place]), place, cause, world.wear_hours)
            self.replacements[place].append((at + timedelta(hours=1), "failure"))
        storms = scatter(random, world.storm_spread, 1)
        counts = random.poisson(self.weather_faults() * storms * (self.built < year))
        for line in np.repeat(np.arange(len(counts)), counts).tolist():
            log(line, None, _WEATHER[random.integers(len(_WEATHER))], world.weather_hours)
