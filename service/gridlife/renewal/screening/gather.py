"""Turns a request and the stored grid into a screening's frozen inputs."""

from collections.abc import Iterator
from datetime import date
from typing import TypeVar

from pydantic import BaseModel
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.assets.condition.schemas import GradingQuery
from gridlife.assets.condition.tally import Grading
from gridlife.core.jobs.kinds import Frozen
from gridlife.core.parameters.store import ParameterKind, load
from gridlife.engine.arrays import finite
from gridlife.engine.condition import line_grade
from gridlife.kit import clock
from gridlife.kit.economics import MOST_YEARS_AHEAD
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterChoice, ParameterVersion
from gridlife.lifetimes.components import ModelIndex
from gridlife.lifetimes.models.parameters import GRADE_BANDS, LIFETIME_MODELS
from gridlife.renewal.proposals.notices import of_costs
from gridlife.renewal.proposals.pricing import PriceList
from gridlife.renewal.proposals.standard import usable_successors
from gridlife.renewal.proposals.unit_costs import UNIT_COSTS
from gridlife.renewal.screening import queries
from gridlife.renewal.screening.alternatives import standard_alternatives
from gridlife.renewal.screening.inputs import ScreeningInputs, ScreeningLineInputs, ScreeningWork
from gridlife.renewal.screening.notices import notice
from gridlife.renewal.screening.outages import LineOutages, Outages
from gridlife.renewal.screening.queries import CountedLine
from gridlife.renewal.screening.request import ScreeningRequest
from gridlife.renewal.screening.result import ScreeningSkippedLine
from gridlife.renewal.screening.stock import LineStock, States

Content = TypeVar("Content", bound=BaseModel)


def gather(session: Session, request: ScreeningRequest) -> Frozen[ScreeningInputs]:
    as_of = request.as_of or clock.today()
    first_year = _first_year(request, as_of)
    years_ahead = max(first_year - as_of.year - 1, 0)
    versions: list[ParameterVersion] = []

    def stored(kind: ParameterKind[Content], name: str) -> Content:
        choice = getattr(request.parameters, name)
        content, version = load(session, kind, choice, f"parameters.{name}")
        versions.append(version)
        return content

    models = request.lifetime_models or stored(LIFETIME_MODELS, "lifetime_models")
    bands = request.grade_bands or stored(GRADE_BANDS, "grade_bands")
    costs = request.unit_costs or stored(UNIT_COSTS, "unit_costs")
    if costs.currency != request.economics.currency:
        raise Invalid(
            f"the unit costs are in {costs.currency}. Use that currency, or other unit costs.",
            code="currency_mismatch",
            field="economics.currency",
        )
    weights = request.parameters.grade_weights or ParameterChoice()
    grading = Grading.load(
        session, GradingQuery(grade_weights=weights.name, grade_weights_version=weights.version)
    )
    lines = queries.chosen_lines(session, request, as_of)
    outages = Outages(session, request, lines, models)
    versions += [grading.version, *outages.parameters]
    queries.count(session, lines, as_of)

    catalogue, prices = materials_by_kind(session), PriceList(costs)
    model_index = ModelIndex(catalogue, models)
    materials = {(p.kind, p.material) for ln in lines for p in ln.components + ln.unregistered}
    successors, unusable = usable_successors(materials, prices, model_index)
    states = States(
        models, model_index, as_of.year, years_ahead, request.assumed_age_years, bands.window_years
    )
    screened, skipped = [], []
    for line in lines:
        stock = states.of(line)
        if isinstance(stock, Notice):
            skipped.append(_skipped(line, stock))
        else:
            work, unpriced = standard_alternatives(line, stock, prices, successors, states.models)
            screened.append(_frozen(line, stock, outages.of(line), grading, work, unpriced))

    inputs = ScreeningInputs(
        as_of=as_of,
        first_year=first_year,
        plan_years=request.plan_years,
        rank_by=request.rank_by,
        economics=request.economics,
        lifetime_models=models,
        grade_bands=bands,
        states=states.frozen(),
        lines=screened,
        skipped=skipped,
        parameters=versions,
        warnings=[
            *_left_out(request, len(lines), len(skipped)),
            *([notice("later_first_year", year=str(first_year))] if years_ahead else []),
            *of_costs(costs, catalogue, as_of),
            *unusable,
            *outages.warnings({line.line_id for line in screened}),
            *grading.warnings,
        ],
    )
    return Frozen(inputs, None, versions)


def _first_year(request: ScreeningRequest, as_of: date) -> int:
    year = request.first_year or as_of.year + 1
    if not as_of.year <= year <= as_of.year + MOST_YEARS_AHEAD:
        raise Invalid(
            f"it must be from {as_of.year}, the year of as_of, to {as_of.year + MOST_YEARS_AHEAD}.",
            field="first_year",
        )
    return year


def _left_out(request: ScreeningRequest, chosen: int, skipped: int) -> Iterator[Notice]:
    if request.line_ids and (count := len(set(request.line_ids)) - chosen):
        yield notice("lines_left_out", count=count)
    if skipped:
        yield notice("lines_skipped", count=skipped)


def _skipped(line: CountedLine, reason: Notice) -> ScreeningSkippedLine:
    return ScreeningSkippedLine(
        line_id=line.line_id,
        external_id=line.external_id,
        name=line.name,
        district=line.district,
        grade_5_count=line.grade_5_count,
        reason=reason,
    )


def _frozen(
    line: CountedLine,
    stock: LineStock,
    outages: LineOutages,
    grading: Grading,
    work: list[ScreeningWork],
    unpriced: list[Notice],
) -> ScreeningLineInputs:
    return ScreeningLineInputs(
        line_id=line.line_id,
        external_id=line.external_id,
        name=line.name,
        district=line.district,
        voltage_kv=line.voltage_kv,
        length_km=line.length_km or None,
        components=sum(part.number for part in line.components),
        age_years=stock.mean_age,
        mean_grade=finite(line_grade(grading.array(line.grades), grading.weights)),
        worst_grade=max((grade for _, grade in line.grades), default=None),
        grade_5_count=line.grade_5_count,
        consequence_source=outages.source,
        network_id=outages.network_id,
        states=list(stock.counts),
        counts=list(stock.counts.values()),
        random_failures_per_year=outages.random_failures_per_year,
        per_outage=outages.costs,
        alternatives=work,
        rests_on=[*outages.rests_on, *stock.rests_on, *unpriced],
    )
