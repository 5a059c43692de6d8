"""A screening's figures by the `condition` method."""

import numpy as np

from gridlife.core.jobs.kinds import Progress
from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.upkeep import measures
from gridlife.engine.upkeep.course import survey_years
from gridlife.engine.upkeep.filtering import Sum
from gridlife.lifetimes.condition_models.grid import Grid, Make
from gridlife.renewal.proposals.standard import ANY_GRADE, CRITICAL
from gridlife.renewal.screening.figures import (
    Figures,
    Held,
    Work,
    discounting,
    first_work,
    outage_costs,
)
from gridlife.renewal.screening.inputs import ScreeningInputs, ScreeningStock
from gridlife.renewal.screening.result import ScreeningUpkeep

_INTERVALS = np.arange(1, 11)
"""The survey intervals that are tried. A longer one saves money, but is no responsible advice."""
_NOT_TAKEN = 6


class _Groups:
    """A line's standing components of one part and make, which the standard alternatives take
    together: the ungraded, those of grade 1 to 3, those of grade 4, and those of grade 5."""

    def __init__(self, grid: Grid, given: ScreeningStock) -> None:
        records, standing = grid.records, grid.records.standing
        grade = np.where(
            records.last_grade < CRITICAL, records.last_grade.clip(0, 1), records.last_grade
        )
        pair = grid.part * len(grid.makes) + records.make
        pairs, pair = np.unique(pair, return_inverse=True)
        key = ((records.line * len(pairs) + pair) * 6 + grade)[standing]
        _, first, inverse = np.unique(key, return_index=True, return_inverse=True)
        self.owner = np.full(len(records), -1)
        self.owner[standing] = inverse
        one = np.flatnonzero(standing)[first]
        self.line, self.kind, self.grade = records.line[one], records.kind[one], grade[one]
        self.count = np.bincount(inverse, records.count[standing]).astype(np.float64)
        self.outages_per_wear = (grid.levels[records.kind] * grid.sizes)[one]

        facts = []
        for part, make in zip(*np.divmod(pairs, len(grid.makes)), strict=True):
            price, old = given.prices[part], grid.makes[make]
            new = Make.successor(given.stock.parts[part], price.successor or old.material)
            covers = grid.is_covered(new) - grid.is_covered(old)
            money = price.in_kind, price.planned, price.planned_hours
            facts.append((*money, covers, grid.life(new), grid.novelty(old, new)))
        self.in_kind, self.planned, self.hours, covers, life, novelty = np.reshape(facts, (-1, 6))[
            pair[one]
        ].T
        self.exposed = grid.conductor_shares[one] > 0
        self.covers = covers * grid.conductor_shares[one]
        """What replacing one of them adds to the covered share of the line."""
        self.alike = measures.Groups(
            self.line, records.make[one], life, novelty, self.grade >= CRITICAL
        )


def figures_of(inputs: ScreeningInputs, progress: Progress) -> Figures:
    assert inputs.condition is not None
    given, money, lines = inputs.condition, discounting(inputs), len(inputs.lines)
    grid = Grid(given.stock, given.models)
    groups, ahead = _Groups(grid, given), max(inputs.first_year - inputs.as_of.year - 1, 0)
    own = np.array([line.survey_interval_years for line in inputs.lines], dtype=np.int64)
    intervals = np.column_stack([own, np.tile(_INTERVALS, (lines, 1))])
    since = grid.since_survey(own)
    found = measures.outlook(
        *(grid.today, groups.owner, groups.alike, since, intervals, money),
        years_ahead=ahead,
        starts=inputs.plan_years,
        progress=progress,
    )

    of_wear, of_random = outage_costs(inputs)
    material = inputs.economics.material_cost_per_failure
    per_outage = of_wear.sum(1)
    of_wear[:, 1] += material
    of_random[:, 1] += material
    # What each group pays for a replacement and for a unit of wear.
    rates = np.array([groups.in_kind, groups.outages_per_wear * of_wear.sum(1)[groups.line]])

    def priced(counted: Floats) -> Floats:
        return np.asarray(np.einsum("kg,kgn->gn", rates, counted))

    by_line = Sum(
        groups.line,
        np.arange(len(groups.line)),
        np.ones(len(groups.line)),
        (lines, len(groups.line)),
    )
    replaced, wear = found.yearly
    upkeep = by_line(replaced * groups.in_kind[:, None])
    wear_outages = by_line(wear * groups.outages_per_wear[:, None])
    weather, spared = _weather(inputs, grid)
    parts = of_wear * money.present_value(wear_outages)[:, None]
    parts += of_random * (weather * money.weights.sum())[:, None]
    parts[:, 1] += money.present_value(upkeep)

    # What a year's weather costs less for each place that is renewed. A repair earns it only if it
    # takes every span: a covered span here and there does not make a covered line.
    sheltered = groups.covers * (spared * of_random.sum(1))[groups.line]
    valued = measures.valuation(money)
    later = np.cumsum(valued.weights[::-1])[::-1][: inputs.plan_years]
    risk, gone = priced(found.yearly), groups.count[:, None] - found.standing
    in_place, singly, every_span = _taken(inputs, grid, groups)
    offers = np.reshape(
        [(a.cost, a.crew_hours) for line in inputs.lines for a in line.alternatives], (-1, 2)
    )
    costs = offers[:, :1] - singly(gone * groups.planned[:, None])
    saved = in_place(priced(found.saved) + np.outer(sheltered * groups.count, later))
    saved += singly(priced(found.saved_singly))
    saved += every_span(sheltered[:, None] * found.standing * later)
    calmer, added = (sheltered * groups.count)[:, None], priced(found.yearly_new)

    by_interval = by_line(priced(found.by_interval))
    surveys = survey_years(
        since.repeat(intervals.shape[1]),
        intervals.ravel(),
        ahead + len(valued.weights),
    )
    surveyed = valued.present_value(surveys[:, ahead:].astype(np.float64)).reshape(intervals.shape)
    km = np.array([line.length_km or 0.0 for line in inputs.lines])
    by_interval += given.survey_cost_per_km * km[:, None] * surveyed
    weather = np.outer(weather, np.ones(money.horizon))
    return Figures(
        failures=by_line(replaced) + wear_outages + weather,
        replacements=by_line(replaced),
        wear_outages=wear_outages,
        weather_faults=weather,
        risk=by_line(risk) + weather * of_random.sum(1, keepdims=True),
        parts=parts,
        per_outage=per_outage,
        held=Held(
            groups.line,
            groups.count,
            np.array(grid.kinds, dtype=str)[groups.kind],
            groups.grade,
            money.present_value(risk),
        ),
        work=Work(
            removed=in_place(risk + calmer) + singly(risk) + every_span(calmer),
            added=in_place(added) + singly(added),
            benefits=saved - costs * money.weight(np.arange(float(inputs.plan_years))),
            costs=costs,
            hours=offers[:, 1:] - singly(gone * groups.hours[:, None]),
        ),
        warnings=[],
        upkeep=_upkeep(inputs, upkeep, intervals, by_interval),
    )


def _weather(inputs: ScreeningInputs, grid: Grid) -> tuple[Floats, Floats]:
    """Each line's faults a year, and how many fewer a covered line has than a bare one."""
    ratio = grid.models.weather.build().covered_ratio
    today = 1 - (1 - ratio) * grid.covered_share(grid.year)
    bare = grid.exposed.means * grid.overhead_km
    for row, line in enumerate(inputs.lines):
        if line.random_failures_per_year is not None:
            bare[row] = line.random_failures_per_year / today[row]
    return bare * today, bare * (1 - ratio)


def _taken(inputs: ScreeningInputs, grid: Grid, groups: _Groups) -> tuple[Sum, Sum, Sum]:
    """What adds up each alternative's groups: those whose places it renews, those whose very
    components it replaces, and the latter again if it leaves no span of today."""
    work = [each.min_grades for line in inputs.lines for each in line.alternatives]
    limits = np.reshape(
        [own.get(kind, _NOT_TAKEN) for own in work for kind in grid.kinds],
        (len(work), len(grid.kinds)),
    )
    first = first_work(inputs)
    sizes = np.diff(first)[groups.line]
    group = np.repeat(np.arange(len(sizes)), sizes)
    row = (
        first[groups.line[group]] + np.arange(len(group)) - np.repeat(sizes.cumsum() - sizes, sizes)
    )
    limit = limits[row, groups.kind[group]]
    taken, shape = groups.grade[group] >= limit, (len(work), len(sizes))
    spans_left = np.bincount(row, groups.exposed[group] & ~taken, len(work))[row]
    in_place, singly, every_span = (
        Sum(row, group, 1.0 * (taken & which), shape)
        for which in (
            limit == ANY_GRADE,
            limit > ANY_GRADE,
            (limit > ANY_GRADE) & (spans_left == 0),
        )
    )
    return in_place, singly, every_span


def _upkeep(
    inputs: ScreeningInputs, cost: Floats, intervals: Ints, by_interval: Floats
) -> list[ScreeningUpkeep]:
    """A line's own interval is the first, and so wins a tie."""
    best, values = by_interval.round(2).argmin(axis=1), discounting(inputs).present_value(cost)
    return [
        ScreeningUpkeep(
            cost=cost[row].round(2).tolist(),
            present_value=round(values[row], 2),
            survey_interval_years=line.survey_interval_years,
            survey_interval_source=line.survey_interval_source,
            best_survey_interval_years=int(intervals[row, best[row]]),
            best_survey_interval_saving=round(by_interval[row, 0] - by_interval[row, best[row]], 2),
        )
        for row, line in enumerate(inputs.lines)
    ]
