"""What an outage on a line costs, from the best source that there is."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import NamedTuple
from uuid import UUID

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Line
from gridlife.engine.outages import Duration
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.condition_models.schemas import ConditionModels
from gridlife.lifetimes.models.schemas import LifetimeModels
from gridlife.reliability.tariffs.schemas import TariffChoice
from gridlife.renewal.assumptions.resolving import (
    COST,
    DURATION,
    UPSTREAM,
    Figures,
    Resolved,
    given_in,
    resolve,
)
from gridlife.renewal.assumptions.schemas import CompanyAssumptions
from gridlife.renewal.screening.from_networks import NetworkPrices, network_prices
from gridlife.renewal.screening.inputs import ScreeningOutageCosts
from gridlife.renewal.screening.notices import notice
from gridlife.renewal.screening.queries import CountedLine
from gridlife.renewal.screening.request import ScreeningConsequences, ScreeningRequest
from gridlife.renewal.screening.result import ConsequenceSource

EXAMPLE_COST_PER_HOUR = 10_000.0
"""Of an interruption, where a request that stands alone gives none."""
RANDOM = "random_failures_per_100_km_year"


class LineOutages(NamedTuple):
    source: ConsequenceSource
    network_id: UUID | None
    costs: ScreeningOutageCosts
    random_failures_per_year: float | None
    rests_on: list[Notice]


class Outages:
    def __init__(
        self,
        session: Session,
        request: ScreeningRequest,
        assumptions: CompanyAssumptions,
        as_of: date,
        lines: list[CountedLine],
        models: LifetimeModels | ConditionModels,
        surveyed: Mapping[UUID, int],
    ) -> None:
        self._request, self._lines, self._models = request, lines, models
        self._own = _by_line(session, request)
        common = given_in(request.economics, request.consequences)
        if request.stands_alone:
            common = {COST: EXAMPLE_COST_PER_HOUR} | dict(request.economics) | common
        self.resolved: Resolved = resolve(
            session,
            assumptions,
            as_of,
            common=common,
            by_line={id: given_in(own) for id, own in self._own.items()},
            line_ids=[line.line_id for line in lines],
            models=models if isinstance(models, ConditionModels) else None,
            surveyed=surveyed,
        )
        self._built: dict[float | None, tuple[Duration, Duration]] = {}
        self._networks = self._from_networks(session)
        self.parameters = self._networks.parameters

    def _durations(self, line_id: UUID) -> tuple[Duration, Duration]:
        figures = self.resolved.lines[line_id]
        if (minutes := figures[DURATION]) not in self._built:
            wear, random = figures.durations(self._models)
            self._built[minutes] = wear.build(), random.build()
        return self._built[minutes]

    def _from_networks(self, session: Session) -> NetworkPrices:
        """Networks that the request did not ask for are no reason to refuse it."""
        request, common = self._request, self.resolved.common
        choice = request.networks
        if choice.tariff is None and not request.stands_alone:
            choice = choice.model_copy(update={"tariff": common["tariff"] or TariffChoice()})
        try:
            return network_prices(session, choice, common["currency"], self._lines, self._durations)
        except Invalid as error:
            if request.stands_alone or request.networks.model_fields_set:
                raise
            return NetworkPrices(warnings=[notice("networks_unusable", reason=error.detail)])

    def of(self, line: CountedLine) -> LineOutages:
        figures, durations = self.resolved.lines[line.line_id], self._durations(line.line_id)
        source = self._source(line, figures)
        if network := self._networks.by_line.get(line.line_id):
            rests_on = [
                *network.rests_on,
                *([notice("line_cost_unused")] if source == "line" else []),
            ]
            source, wear, random = "network", network.wear, network.random
        else:
            wear, random = (_by_the_hour(figures, duration) for duration in durations)
            rests_on = []
            if source == "default":
                rests_on.append(
                    notice("example_interruption_cost", cost_per_hour=figures.mean(COST))
                )
            elif source == "fault_log":
                rests_on.append(
                    notice("logged_interruption_cost", cost_per_hour=round(figures.mean(COST)))
                )
            elif source != "line":
                rests_on.append(notice("common_interruption_cost"))
        if not line.length_km:
            rests_on.append(notice("no_length"))
        costs = ScreeningOutageCosts(
            wear_interruptions=wear,
            random_interruptions=random,
            safety=figures.mean("safety"),
            environment=figures.mean("environment"),
            hours=(durations[0].mean, durations[1].mean),
        )
        rate = None if figures[RANDOM] is None else figures[RANDOM] * (line.length_km or 0) / 100
        return LineOutages(source, network.network_id if network else None, costs, rate, rests_on)

    def _source(self, line: CountedLine, figures: Figures) -> ConsequenceSource:
        own = self._own.get(line.line_id)
        match figures.source(COST):
            case "request" if own and own.interruption_cost_per_hour is not None:
                return "line"
            case "request" if self._request.consequences.interruption_cost_per_hour is not None:
                return "request"
            case "line" | "fault_log" | "assumptions" as source:
                return source
            case _:
                return "default"

    def warnings(self, screened: set[UUID]) -> Iterator[Notice]:
        yield from self._networks.warnings
        if unused := self._own.keys() - {line.line_id for line in self._lines}:
            yield notice("line_consequences_unused", count=len(unused))
        lacking = sum(self.resolved.lines[id][RANDOM] is None for id in screened)
        if lacking and self._request.method == "standard":
            yield notice("random_failures_left_out", count=lacking)


def _by_the_hour(given: Figures, duration: Duration) -> float:
    cost = duration.mean * given.mean(COST)
    if upstream := given.mean(UPSTREAM):
        cost += duration.mean_up_to(given.mean("switching_minutes") / 60) * upstream
    return cost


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
