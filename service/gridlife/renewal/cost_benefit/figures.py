"""Fills in the figures that a request leaves out, and finds what an outage costs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from sqlalchemy import cast, select
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Session

from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.lifetimes.models.schemas import LifetimeModels, OutageDuration
from gridlife.reliability.networks.tables import NetworkRow
from gridlife.reliability.tariffs.schemas import TariffChoice
from gridlife.renewal.assumptions.notices import of_figures
from gridlife.renewal.assumptions.parameters import ASSUMPTIONS
from gridlife.renewal.assumptions.resolving import (
    COST,
    DURATION,
    UPSTREAM,
    Figure,
    Figures,
    given_in,
    resolve,
)
from gridlife.renewal.assumptions.schemas import FigureSource, Source
from gridlife.renewal.cost_benefit.condition.gather import LineUnderUpkeep
from gridlife.renewal.cost_benefit.inputs import AnalysedLine
from gridlife.renewal.cost_benefit.interruptions.gather import Gathered, gather_interruptions
from gridlife.renewal.cost_benefit.interruptions.schemas import LineInNetwork
from gridlife.renewal.cost_benefit.notices import notice
from gridlife.renewal.cost_benefit.operation import PER_HOUR, Economics, Operation
from gridlife.renewal.cost_benefit.request import CostBenefitRequest, FilledRequest

_MATERIAL, _RANDOM = "material_cost_per_failure", "random_failures_per_year"
_PER_LENGTH = "random_failures_per_100_km_year"


@dataclass(frozen=True)
class Filled:
    request: FilledRequest
    priced: Gathered
    durations: tuple[OutageDuration, OutageDuration]
    """Of a wear outage and of a random one."""
    sources: list[FigureSource] = field(default_factory=list)
    versions: list[ParameterVersion] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def fill(
    session: Session,
    request: CostBenefitRequest,
    line: AnalysedLine,
    judged_by: LifetimeModels | LineUnderUpkeep,
) -> Filled:
    given = given_in(request.economics, request.operation)
    if isinstance(judged_by, LifetimeModels) and request.stands_alone:
        whole, durations = _with(request, given), (judged_by.wear_outage, judged_by.random_outage)
        return Filled(whole, gather_interruptions(session, whole, line), durations)

    choice = request.parameters.assumptions
    assumptions, version = load(session, ASSUMPTIONS, choice, "parameters.assumptions")
    grid = judged_by.grid if isinstance(judged_by, LineUnderUpkeep) else None
    resolved = resolve(
        session,
        assumptions,
        line.as_of or clock.today(),
        common=None if line.id else given,
        by_line={line.id: given} if line.id else None,
        line_ids=[line.id] if line.id else [],
        models=grid.models if grid else None,
        surveyed={line.id: grid.surveys.interval[0]} if line.id and grid else None,
    )
    figures = resolved.lines[line.id] if line.id else resolved.common
    figures = _of_method(figures, given, line, judged_by)
    if isinstance(judged_by, LineUnderUpkeep):
        judged_by.check_currency(figures["currency"])
    figures, whole, priced = _priced(session, request, line, figures)
    sources = figures.sources([*Economics.model_fields, *Operation.model_fields, DURATION])
    # The models have their own notices.
    warnings = of_figures(resolved, (each for each in sources if each.name != _RANDOM))
    models = judged_by if isinstance(judged_by, LifetimeModels) else judged_by.grid.models
    return Filled(whole, priced, figures.durations(models), sources, [version], list(warnings))


def _of_method(
    figures: Figures,
    given: Mapping[str, Any],
    line: AnalysedLine,
    judged_by: LifetimeModels | LineUnderUpkeep,
) -> Figures:
    found = dict(figures.found)
    if isinstance(judged_by, LineUnderUpkeep):
        grid = judged_by.grid
        source: Source = "calibration" if grid.models.log_from_date else "example"
        found.setdefault(
            _RANDOM, Figure(judged_by.weather_faults, "fault_log" if grid.stock.log else source)
        )
        if _MATERIAL not in given:  # Upkeep pays for it.
            found.pop(_MATERIAL, None)
        return Figures(found)
    if _MATERIAL not in found:
        message = "this method needs it, here or in the assumptions."
        raise Invalid(message, field=f"economics.{_MATERIAL}")
    if rate := found.get(_PER_LENGTH):
        found.setdefault(_RANDOM, Figure(rate.value * (line.length_km or 0) / 100, rate.source))
    del found["unplanned_cost_factor"]
    return Figures(found)


def _priced(
    session: Session, request: CostBenefitRequest, line: AnalysedLine, figures: Figures
) -> tuple[Figures, FilledRequest, Gathered]:
    """By what the request gives, else by a stored network that has the line, else per hour."""

    def by(own: Figures, *unused: str, **more: Any) -> tuple[Figures, FilledRequest, Gathered]:
        own = Figures({name: each for name, each in own.found.items() if name not in unused})
        whole = _with(request, {name: each.value for name, each in own.found.items()} | more)
        return own, whole, gather_interruptions(session, whole, line)

    stated, tariff = request.operation, figures["tariff"] or TariffChoice()
    if stated.network:
        return by(figures.priced_by_network(), "network", network=stated.network, tariff=tariff)
    if stated.customer_mix:
        mix = stated.customer_mix
        return by(figures, COST, UPSTREAM, "customer_mix", customer_mix=mix, tariff=tariff)
    doubts = []
    per_hour = request.method == "spreadsheet" or given_in(stated).keys() & PER_HOUR
    if line.id and not per_hour and (link := _network_of(session, line.id)):
        try:
            return by(figures.priced_by_network(), network=link, tariff=tariff)
        except Invalid as error:
            if stated.tariff:
                raise
            doubts.append(notice("network_not_used", reason=error.detail))
    if stated.tariff:
        raise Invalid("a tariff needs a customer_mix or a network to price.", field="operation")
    figures, whole, priced = by(figures, "tariff")
    return figures, whole, priced._replace(warnings=doubts)


def _network_of(session: Session, line_id: UUID) -> LineInNetwork | None:
    """The newest that has it."""
    linked = cast(NetworkRow.content, JSONB).contains({"branches": [{"line_id": str(line_id)}]})
    newest = NetworkRow.created_at.desc(), NetworkRow.id
    found = session.scalar(select(NetworkRow.id).where(linked).order_by(*newest).limit(1))
    return LineInNetwork(network_id=found) if found else None


def _with(request: CostBenefitRequest, figures: Mapping[str, Any]) -> FilledRequest:
    figures = {_MATERIAL: 0.0, **figures}
    economics, operation = (
        part.model_validate(
            {n: figures[n] for n in part.model_fields if n in figures}, from_attributes=True
        )
        for part in (Economics, Operation)
    )
    return FilledRequest.model_construct(
        **dict(request) | {"economics": economics, "operation": operation}
    )
