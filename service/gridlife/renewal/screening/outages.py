"""What an outage on a line costs, from the best source that there is."""

from collections.abc import Iterator
from typing import NamedTuple
from uuid import UUID

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Line
from gridlife.engine.outages import Duration
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.models.schemas import LifetimeModels
from gridlife.renewal.screening.from_networks import network_prices
from gridlife.renewal.screening.inputs import ScreeningOutageCosts
from gridlife.renewal.screening.notices import notice
from gridlife.renewal.screening.queries import CountedLine
from gridlife.renewal.screening.request import (
    ScreeningConsequences,
    ScreeningHarm,
    ScreeningRequest,
)
from gridlife.renewal.screening.result import ConsequenceSource

EXAMPLE_COST_PER_HOUR = 10_000.0
"""Of an interruption, where nothing is given. Every line that rests on it says so."""


class LineOutages(NamedTuple):
    source: ConsequenceSource
    network_id: UUID | None
    costs: ScreeningOutageCosts
    random_failures_per_year: float
    rests_on: list[Notice]


class Outages:
    def __init__(
        self,
        session: Session,
        request: ScreeningRequest,
        lines: list[CountedLine],
        models: LifetimeModels,
    ) -> None:
        self._common = request.consequences
        self._own = _by_line(session, request)
        self._lines = lines
        self._durations = models.wear_outage.build(), models.random_outage.build()
        self._networks = network_prices(session, request, lines, models)
        self.parameters = self._networks.parameters

    def of(self, line: CountedLine) -> LineOutages:
        own, given = self._own.get(line.line_id), self._given(line)
        has_own_cost = own is not None and own.interruption_cost_per_hour is not None
        source: ConsequenceSource
        if network := self._networks.by_line.get(line.line_id):
            source, wear, random = "network", network.wear, network.random
            rests_on = [*network.rests_on, *([notice("line_cost_unused")] if has_own_cost else [])]
        else:
            wear, random = (_by_the_hour(given, duration) for duration in self._durations)
            if has_own_cost:
                source, rests_on = "line", []
            elif given.interruption_cost_per_hour is not None:
                source, rests_on = "request", [notice("common_interruption_cost")]
            else:
                example = notice("example_interruption_cost", cost_per_hour=EXAMPLE_COST_PER_HOUR)
                source, rests_on = "default", [example]
        if not line.length_km:
            rests_on.append(notice("no_length"))
        costs = ScreeningOutageCosts(
            wear_interruptions=wear,
            random_interruptions=random,
            safety=_expected(given.safety),
            environment=_expected(given.environment),
        )
        rate = (given.random_failures_per_100_km_year or 0) * (line.length_km or 0) / 100
        return LineOutages(source, network.network_id if network else None, costs, rate, rests_on)

    def warnings(self, screened: set[UUID]) -> Iterator[Notice]:
        yield from self._networks.warnings
        if unused := self._own.keys() - {line.line_id for line in self._lines}:
            yield notice("line_consequences_unused", count=len(unused))
        given = (self._given(line) for line in self._lines if line.line_id in screened)
        rates = [each.random_failures_per_100_km_year for each in given]
        if None in rates:
            yield notice("random_failures_left_out", count=rates.count(None))

    def _given(self, line: CountedLine) -> ScreeningConsequences:
        if (own := self._own.get(line.line_id)) is None:
            return self._common
        figures = {name: getattr(own, name) for name in ScreeningConsequences.model_fields}
        return self._common.model_copy(update={k: v for k, v in figures.items() if v is not None})


def _by_the_hour(given: ScreeningConsequences, duration: Duration) -> float:
    waiting = given.interruption_cost_per_hour
    cost = duration.mean * (EXAMPLE_COST_PER_HOUR if waiting is None else waiting)
    if given.upstream_cost_per_hour and given.switching_minutes:
        cost += duration.mean_up_to(given.switching_minutes / 60) * given.upstream_cost_per_hour
    return cost


def _expected(harm: ScreeningHarm | None) -> float:
    return harm.probability * harm.value if harm else 0.0


def _by_line(session: Session, request: ScreeningRequest) -> dict[UUID, ScreeningConsequences]:
    entries = request.line_consequences
    named = or_(
        Line.id == among(each.line_id for each in entries),
        Line.external_id.in_([each.line_external_id for each in entries if each.line_external_id]),
    )
    rows = session.execute(select(Line.id, Line.external_id).where(named))
    known = {key: row.id for row in rows for key in row}
    found: dict[UUID, ScreeningConsequences] = {}
    for index, entry in enumerate(entries):
        key, field = entry.line_id or entry.line_external_id, f"line_consequences[{index}]"
        if key not in known:
            raise Invalid(f"there is no line {key}.", code="unknown_line", field=field)
        if known[key] in found:
            raise Invalid(f"an earlier entry is for the line {key} too. Keep one.", field=field)
        found[known[key]] = entry
    return found
