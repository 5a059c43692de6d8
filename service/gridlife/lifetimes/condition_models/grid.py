"""A stock under a set of models: all that the engine needs to tell its future."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gridlife.engine.arrays import Flags, Floats, Ints
from gridlife.engine.upkeep.faults import Exposed
from gridlife.engine.upkeep.filtering import KindModel, Today
from gridlife.engine.upkeep.phases import Ageing
from gridlife.engine.upkeep.records import NO_YEAR, Records
from gridlife.lifetimes.condition_models.parameters import USUAL_SURVEY_INTERVAL
from gridlife.lifetimes.condition_models.schemas import ConditionModels
from gridlife.lifetimes.condition_models.stock import Stock, StockPart

_MOST_READINGS = 8
"""Of each component, the latest."""
_OVERHEAD = {"conductor", "insulator", "crossarm", "pole"}


class Make(NamedTuple):
    """Components whose life is the same on an average line."""

    kind: str
    material: str | None
    groups: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, part: StockPart) -> "Make":
        groups = part.place_groups | part.own_groups
        return cls(part.kind, part.material, tuple(sorted(groups.items())))

    @classmethod
    def successor(cls, part: StockPart, material: str | None) -> "Make":
        """What planned work puts in its place."""
        return cls(part.kind, material or part.material, tuple(sorted(part.place_groups.items())))


class Surveys(NamedTuple):
    """What each line's grades say of its surveys. 0 stands for none, or for not known."""

    last_year: Ints
    interval: Ints
    years: list[list[int]]


class Grid:
    """`records` has the groups of `stock` whose kind has a model; `rows` says which they are."""

    def __init__(self, stock: Stock, models: ConditionModels) -> None:
        self.stock, self.models = stock, models
        self.year, self.lines = stock.as_of.year, len(stock.lines)
        modelled = {*stock.graded_kinds, *(each.kind for each in models.kinds)}
        self.kinds = sorted({part.kind for part in stock.parts} & modelled)
        self.makes = list(dict.fromkeys(Make.of(p) for p in stock.parts if p.kind in modelled))
        number = {make: n for n, make in enumerate(self.makes)}
        make_of = np.array([number.get(Make.of(part), -1) for part in stock.parts], dtype=np.int64)
        kind_of = np.array([self.kinds.index(make.kind) for make in self.makes], dtype=np.int64)

        line, part, history, count, installed, built, retired = (
            np.array(getattr(stock, name), dtype=np.int64)
            for name in ("line", "part", "history", "count", "installed", "built", "retired")
        )
        make = make_of[part]
        rows = np.flatnonzero(make >= 0)
        along, spans, of_span = self._by_span(
            rows, line * len(self.kinds), part, kind_of[make[rows]], retired
        )
        make[spans], installed[spans] = make[of_span], installed[of_span]
        rows = np.setdiff1d(rows, along)
        self.rows, self.part = rows, part[rows]
        """For each record: its group in the stock, and its part."""
        runs = [each[-_MOST_READINGS:] for each in stock.histories]
        width = max(map(len, runs), default=0) or 1
        codes = np.array([run + [0] * (width - len(run)) for run in runs], dtype=np.int64)
        years, grades = np.divmod(codes.reshape(-1, width)[history[rows]], 10)
        line, make, installed, retired = line[rows], make[rows], installed[rows], retired[rows]
        records = Records(
            *(line, kind_of[make], make, count[rows].astype(np.float64)),
            *(installed, np.minimum(built[rows], self.year), retired, years, grades),
            self._survivors_only(line, installed, retired, years)[line],
        )
        self.records = replace(records, last_passed=self._last_passed(records)[line])
        self.sizes: Floats = np.array([part.size for part in stock.parts])[self.part]
        self.line_years = np.array([each.installed_year or NO_YEAR for each in stock.lines])

    def _by_span(
        self, rows: Ints, first_cell: Ints, part: Ints, kind: Ints, retired: Ints
    ) -> tuple[Ints, Ints, Ints]:
        """Where a length along a line is graded span by span on the pylons, the spans stand in.

        Gives the rows of those lengths, those of the spans, and each span's length: the longest,
        since nothing says which it belongs to.
        """
        parts, cell = self.stock.parts, first_cell[rows] + kind
        along = np.array([not p.on_pylon and p.unit != "piece" for p in parts], dtype=bool)[
            part[rows]
        ]
        spans = np.array([not p.registered for p in parts], dtype=bool)[part[rows]]
        along &= np.isin(cell, cell[spans])
        standing = np.flatnonzero(along & (retired[rows] == NO_YEAR))
        sizes = np.array([p.size for p in parts])[part] * self.stock.count
        standing = standing[np.argsort(-sizes[rows[standing]], kind="stable")]
        cells, first = np.unique(cell[standing], return_index=True)
        spans &= np.isin(cell, cells)
        return rows[along], rows[spans], rows[standing[first[np.searchsorted(cells, cell[spans])]]]

    def _survivors_only(self, line: Ints, installed: Ints, retired: Ints, years: Ints) -> Flags:
        """By line: whether fewer than half of those that newcomers must have replaced are there."""
        if not self.stock.retirements_recorded:
            return np.ones(self.lines, dtype=bool)
        first = np.full(self.lines, self.year + 1)
        np.minimum.at(first, line, np.where(years[:, 0] > NO_YEAR, years[:, 0], self.year + 1))
        newcomers = np.bincount(line, installed > first[line], self.lines)
        return np.asarray(np.bincount(line, retired > NO_YEAR, self.lines) < newcomers / 2)

    def _last_passed(self, records: Records) -> Flags:
        """By line: whether what its last survey graded 5 has since gone without a record.

        Lines share the habit, so a line with no 5 and no newcomer is taken to be like the rest.
        """
        last = np.zeros(self.lines, dtype=np.int64)
        np.maximum.at(last, records.line, records.last_read)
        surveyed, count = last[records.line], records.count * records.survivors_only
        fives = np.bincount(records.line, count * (records.last_grade == 5), self.lines)
        new = (records.installed >= surveyed) & (records.last_read == NO_YEAR)
        newcomers = np.bincount(records.line, count * new, self.lines)
        earlier = (last > NO_YEAR) & (last < records.installed.max(initial=NO_YEAR))
        usual = newcomers[earlier].sum() > fives[earlier].sum()
        return np.asarray(usual & (earlier | (newcomers > 0)) & (newcomers >= fives))

    def kind_model(self, kind: str) -> KindModel:
        models, own = self.models, self.models.of_kind(kind)
        shares = tuple(share / sum(own.grade_shares) for share in own.grade_shares)
        return KindModel(
            Ageing(shares, models.reading_noise, models.patrol_share, own.earlier_pace),
            math.hypot(own.spread, min(each.uncertainty for each in own.materials)),
            models.survey_interval_years or USUAL_SURVEY_INTERVAL,
            models.other_retirements,
        )

    def life(self, make: Make) -> float:
        """On an average line."""
        own = self.models.of_kind(make.kind)
        factors = (g.factor for g in own.groups if (g.attribute, g.value) in make.groups)
        return own.of_material(make.material).life_years * math.prod(factors)

    def novelty(self, old: Make, new: Make) -> float:
        """How much less is known of the ln life of `new`, on a line that has only had `old`."""
        if old.material == new.material:
            return 0.0
        own = self.models.of_kind(new.kind)
        shared = min(each.uncertainty for each in own.materials)
        return math.sqrt(own.of_material(new.material).uncertainty ** 2 - shared**2)

    @cached_property
    def today(self) -> Today:
        return self.at(self.records, self.year)

    def at(self, records: Records, year: int | Ints) -> Today:
        kinds = [self.kind_model(kind) for kind in self.kinds]
        lives = np.array([self.life(make) for make in self.makes])
        return Today(records, year, kinds, lives, self.lines)

    @cached_property
    def levels(self) -> Floats:
        """Each kind's outages per unit of wear."""
        return np.array([self.models.of_kind(k).outages_per_year_at_grade_3 for k in self.kinds])

    @cached_property
    def surveys(self) -> Surveys:
        """A survey is a year with at least a third as many readings as the line's fullest."""
        records, found = self.records, []
        read = records.years > NO_YEAR
        first = records.years[read].min(initial=self.year)
        counts = np.zeros((self.lines, self.year + 1 - first))
        rows = np.nonzero(read)[0]
        np.add.at(counts, (records.line[rows], records.years[read] - first), records.count[rows])
        for row in (counts > 0) & (3 * counts >= counts.max(axis=1, keepdims=True)):
            found.append((first + np.flatnonzero(row)).tolist())
        last = np.array([years[-1] if years else NO_YEAR for years in found], dtype=np.int64)
        return Surveys(last, np.array([_interval(each) for each in found], dtype=np.int64), found)

    def since_survey(self, intervals: Ints) -> Ints:
        """Years. A line with no survey on record is taken to be half-way to its next."""
        last = self.surveys.last_year
        return np.where(last > NO_YEAR, self.year - last, intervals // 2)

    def overhead_km_in(self, years: Sequence[int]) -> Floats:
        """By line and year. It is 0 once the last overhead component has been taken down."""
        records, until = self.records, np.full(self.lines, NO_YEAR)
        overhead = np.array([kind in _OVERHEAD for kind in self.kinds], dtype=bool)[records.kind]
        last = np.where(records.standing, self.year + 1, records.retired)
        np.maximum.at(until, records.line[overhead], last[overhead])
        km = np.array([each.length_km or 0.0 for each in self.stock.lines])
        return np.asarray(km[:, None] * (until[:, None] >= years))

    @cached_property
    def overhead_km(self) -> Floats:
        """From today on."""
        return self.overhead_km_in([self.year + 1])[:, 0]

    @cached_property
    def overhead_in_log(self) -> Flags:
        """By line: whether it was still overhead when the log began."""
        return np.asarray(self.overhead_km_in(self.log.years[:1].tolist()).any(axis=1))

    def is_covered(self, make: Make) -> bool:
        return make.kind == "conductor" and make.material in self.models.weather.covered_materials

    @cached_property
    def conductor_shares(self) -> Floats:
        """For each record: the share of its line's conductor that one of its components is."""
        records = self.records
        of_kind = np.array([kind == "conductor" for kind in self.kinds], dtype=bool)[records.kind]
        size = self.sizes * of_kind
        total = np.bincount(records.line, size * records.count * records.standing, self.lines)
        return np.asarray(size / np.maximum(total, 1e-9)[records.line])

    def covered_share(self, year: int) -> Floats:
        """Of each line at the end of that year."""
        records = self.records
        covered = np.array([self.is_covered(make) for make in self.makes], dtype=bool)[records.make]
        there = (records.installed <= year) & (records.standing | (records.retired > year))
        shares = self.conductor_shares * records.count * covered * there
        return np.minimum(np.bincount(records.line, shares, self.lines), 1.0)

    @cached_property
    def log(self) -> "Log":
        period = self.stock.log
        years = list(range(period.from_date.year, period.to_date.year + 1)) if period else []
        parts = np.ones(len(years))
        if period:
            parts[0] -= (period.from_date.timetuple().tm_yday - 1) / 365.25
            parts[-1] -= max(365 - period.to_date.timetuple().tm_yday, 0) / 365.25
        other = np.zeros((self.lines, len(years)))
        wear = np.zeros((self.lines, len(self.kinds) + 1, len(years)))
        place: Mapping[str | None, int] = {kind: n for n, kind in enumerate(self.kinds)}
        for row, line in enumerate(self.stock.lines):
            for each in line.faults:
                if not each.wear:
                    other[row, each.year - years[0]] += each.count
                elif each.kind is None or each.kind in place:
                    wear[row, place.get(each.kind, -1), each.year - years[0]] += each.count
        km_years = self.overhead_km_in(years) * parts * (self.line_years[:, None] <= years)
        covered = (
            km_years * np.reshape([*map(self.covered_share, years)], (len(years), self.lines)).T
        )
        other *= km_years > 0
        return Log(np.array(years, dtype=np.int64), parts, wear, other, km_years - covered, covered)

    @cached_property
    def exposed(self) -> Exposed:
        log = self.log
        totals = (each.sum(axis=1) for each in (log.other, log.bare_km_years, log.covered_km_years))
        return self.models.weather.build().of_lines(*totals)


class Log(NamedTuple):
    """The fault log. The first axis is the line, and the last the year."""

    years: Ints
    parts: Floats
    """The share of each year that the log covers."""
    wear: Floats
    """By kind in between, and last those of no known kind."""
    other: Floats
    bare_km_years: Floats
    covered_km_years: Floats


def _interval(years: list[int]) -> int:
    """From the last three gaps. A survey that runs over the new year counts once."""
    gaps = np.diff(years).tolist()
    if len(gaps) >= 2 and max(gaps) == 1:
        return 1
    ends = [year for year in years if year + 1 not in years]
    latest = sorted(np.diff(ends).tolist()[-3:])
    return int(latest[len(latest) // 2]) if latest else 0
