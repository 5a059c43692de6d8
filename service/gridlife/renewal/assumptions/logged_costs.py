"""What an hour's outage costs, going by the fault log.

It is the summed cost over the summed hours of the faults that have both. A line's own figure, or
else that of the faults logged on its feeder, is drawn towards the company's: n faults weigh
n / (n + k), where k is how much faults differ on one line over how much lines differ (Bühlmann).
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from statistics import fmean, median
from typing import NamedTuple
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.faults.tables import Fault
from gridlife.kit import clock

LONGEST_HOURS = 14 * 24
"""Nobody waits longer: such a duration is the repair's, or a slip."""
MOST_TIMES_USUAL = 100
"""A fault that costs more per hour than this times the median is taken to be a slip."""
_ENOUGH_FOR_OWN_MEDIAN = 3
_USUAL_K, _LEAST_K = 1.0, 0.1
_ENOUGH_TO_FIT_K = 10

Place = UUID | str | None
"""A line, or else a feeder."""


class Outage(NamedTuple):
    cost: float
    hours: float


class LoggedCosts:
    def __init__(self, logged: Mapping[Place, Sequence[Outage]]) -> None:
        usual = _median(each for outages in logged.values() for each in outages)
        self._by_place = {place: _credible(outages, usual) for place, outages in logged.items()}
        kept = [each for outages in self._by_place.values() for each in outages]
        self.faults = len(kept)
        self.left_out = sum(map(len, logged.values())) - len(kept)
        self.company = _per_hour(kept) if any(each.cost for each in kept) else None
        """None where the log has no costs. A column of zeros is none."""
        self._k = _faults_worth_the_company(self._by_place.values())

    def of(self, line_id: UUID, feeder: str | None) -> float | None:
        own = self._by_place.get(line_id) or (self._by_place.get(feeder) if feeder else None)
        if not own or self.company is None:
            return self.company
        weight = len(own) / (len(own) + self._k)
        return weight * _per_hour(own) + (1 - weight) * self.company


def read(session: Session, as_of: date) -> LoggedCosts:
    rows = select(Fault.line_id, Fault.feeder, Fault.cost, Fault.duration_minutes).where(
        Fault.counted(),
        Fault.occurred_at <= clock.end_of(as_of),
        Fault.cost.is_not(None),
        Fault.duration_minutes > 0,
    )
    logged: dict[Place, list[Outage]] = defaultdict(list)
    for line_id, feeder, cost, minutes in session.execute(rows.order_by(Fault.id)):
        logged[line_id or feeder].append(Outage(cost or 0, (minutes or 0) / 60))
    return LoggedCosts(logged)


def _per_hour(outages: Sequence[Outage]) -> float:
    return sum(each.cost for each in outages) / sum(each.hours for each in outages)


def _median(outages: Iterable[Outage]) -> float:
    return median([each.cost / each.hours for each in outages if each.cost] or [0])


def _credible(outages: Sequence[Outage], usual: float) -> list[Outage]:
    """A line whose faults are dear time after time, as one to a factory, keeps them."""
    if sum(each.cost > 0 for each in outages) >= _ENOUGH_FOR_OWN_MEDIAN:
        usual = max(usual, _median(outages))
    most = MOST_TIMES_USUAL * usual
    return [o for o in outages if o.hours <= LONGEST_HOURS and o.cost <= most * o.hours]


def _faults_worth_the_company(places: Iterable[Sequence[Outage]]) -> float:
    """Bühlmann's k, on the logarithms, since costs are skewed."""
    logs = [own for each in places if (own := [math.log(o.cost / o.hours) for o in each if o.cost])]
    repeats = sum(len(own) - 1 for own in logs)
    if min(repeats, len(logs)) < _ENOUGH_TO_FIT_K:
        return _USUAL_K
    means = [fmean(own) for own in logs]
    within = sum((x - m) ** 2 for own, m in zip(logs, means, strict=True) for x in own) / repeats
    centre = fmean(means)
    between = sum((mean - centre) ** 2 for mean in means) / (len(means) - 1)
    by_chance = within * fmean(1 / len(own) for own in logs)
    # Lines are taken to differ by at least the estimate's own standard error.
    between = max(between - by_chance, by_chance * math.sqrt(2 / (len(means) - 1)))
    return max(within / between, _LEAST_K) if between else _USUAL_K
