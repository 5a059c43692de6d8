"""Reads a line as the `condition` method takes it: with all its grades, and its faults."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.register.tables import Pylon
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.lifetimes.components import AnalysedComponent, ModelIndex
from gridlife.lifetimes.condition_models.grid import Grid
from gridlife.lifetimes.condition_models.notices import of_calibration
from gridlife.lifetimes.condition_models.parameters import CONDITION_MODELS
from gridlife.lifetimes.condition_models.reading import read_stock
from gridlife.lifetimes.condition_models.schemas import ConditionModels
from gridlife.lifetimes.condition_models.stock import Stock, StockLine, StockPart
from gridlife.lifetimes.models.parameters import DEFAULT_MODELS
from gridlife.renewal.cost_benefit import checks, stored_line
from gridlife.renewal.cost_benefit.condition.notices import notice
from gridlife.renewal.cost_benefit.condition.schemas import FrozenCondition
from gridlife.renewal.cost_benefit.inputs import AnalysedLine
from gridlife.renewal.cost_benefit.notices import NOTICES as OF_COST_BENEFIT
from gridlife.renewal.cost_benefit.request import Alternative, CostBenefitRequest
from gridlife.renewal.proposals.notices import of_costs
from gridlife.renewal.proposals.proposing import propose
from gridlife.renewal.proposals.schemas import ProposalQuery
from gridlife.renewal.proposals.unit_costs import UNIT_COSTS


@dataclass(frozen=True)
class LineUnderUpkeep:
    line: AnalysedLine
    components: list[AnalysedComponent]
    alternatives: list[Alternative]
    """The request's, or else the line's proposals."""
    frozen: FrozenCondition
    grid: Grid
    names: ModelIndex
    """The kinds and materials that a request may name."""
    modelled: set[str]
    """The kinds that age."""
    versions: list[ParameterVersion]
    warnings: list[Notice]

    @property
    def weather_faults(self) -> float:
        """In a year, as the line is today."""
        grid = self.grid
        spared = (1 - grid.models.weather.build().covered_ratio) * grid.covered_share(grid.year)
        return float((grid.exposed.means * grid.overhead_km * (1 - spared))[0])

    def check_currency(self, currency: str) -> None:
        if (priced := self.frozen.unit_costs.currency) != currency:
            raise Invalid(
                f"the unit costs are in {priced}. Use that currency, or other unit costs.",
                code="currency_mismatch",
                field="economics.currency",
            )


def read(session: Session, request: CostBenefitRequest) -> LineUnderUpkeep:
    chosen, as_of = request.parameters, request.as_of or clock.today()
    field = "parameters.condition_models"
    models, of_models = load(session, CONDITION_MODELS, chosen.condition_models, field)
    costs, of_prices = load(session, UNIT_COSTS, chosen.unit_costs, "parameters.unit_costs")
    catalogue, alternatives = materials_by_kind(session), request.alternatives
    index = ModelIndex(catalogue, DEFAULT_MODELS.model_copy(update={"models": []}))
    warnings = [*of_calibration(models, as_of), *of_costs(costs, catalogue, as_of)]
    if request.line_id is None:
        assert request.line is not None
        line = AnalysedLine(name=request.line.name, length_km=request.line.length_km)
        components = checks.inline_components(request.line.components, index)
        stock = _inline_stock(session, line, components, as_of)
        rows: list[int | None] = [*range(len(components))]
    else:
        line, components, found = stored_line.read_line(
            session, request.line_id, as_of, index, None
        )
        components += stored_line.unregistered_findings(session, request.line_id, as_of)
        stock, rows = _stored_stock(session, request.line_id, components, models, as_of)
        warnings += [*found, *_dated(stock, components, request.assumed_age_years)]
        if "alternatives" not in request.model_fields_set:
            query = ProposalQuery(unit_costs=of_prices.name, unit_costs_version=of_prices.version)
            offer = propose(session, request.line_id, as_of, query, any_material=True)
            alternatives = [proposal.alternative for proposal in offer.proposals]
            warnings += [each for each in offer.warnings if each.code not in OF_COST_BENEFIT]
    grid = Grid(stock, models)
    _name_spans(grid, components, rows)
    modelled = {*stock.graded_kinds, *(each.kind for each in models.kinds if each.kind)}
    warnings += checks.data_warnings(components, modelled, None)
    stated = "random_failures_per_year" in request.operation.model_fields_set
    if not line.length_km and not stated:
        warnings.append(notice("weather_needs_length"))
    frozen = FrozenCondition(
        stock=stock, rows=rows, models=models, unit_costs=costs, random_failures_stated=stated
    )
    versions = [of_models, of_prices]
    return LineUnderUpkeep(
        line, components, alternatives, frozen, grid, index, modelled, versions, warnings
    )


def _inline_stock(
    session: Session, line: AnalysedLine, components: Sequence[AnalysedComponent], as_of: date
) -> Stock:
    """A row is so many pieces, each graded once. Ages are rounded to whole years."""
    graded = select(Checkpoint.kind).where(Checkpoint.takes == "grade").distinct()
    parts: dict[tuple[str, str | None], int] = {}
    histories: dict[tuple[int, ...], int] = {}
    part, history, installed = [], [], []
    for each in components:
        age, age_then = each.age_years or 0, each.age_when_graded_years
        year = as_of.year - round(0 if age_then is None else age - age_then)
        part.append(parts.setdefault((each.kind, each.material), len(parts)))
        run = (year * 10 + each.grade,) if each.grade else ()
        history.append(histories.setdefault(run, len(histories)))
        installed.append(as_of.year - round(age))
    none = [0] * len(components)
    return Stock(
        as_of=as_of,
        lines=[StockLine(length_km=line.length_km)],
        graded_kinds=sorted(kind for kind in session.scalars(graded) if kind),
        parts=[StockPart(kind=kind, material=material) for kind, material in parts],
        histories=[list(run) for run in histories],
        line=none,
        part=part,
        history=history,
        count=[each.count for each in components],
        installed=installed,
        built=none,
        retired=none,
    )


def _stored_stock(
    session: Session,
    line_id: UUID,
    components: Sequence[AnalysedComponent],
    models: ConditionModels,
    as_of: date,
) -> tuple[Stock, list[int | None]]:
    """With each component's group in it. Of a place's several checkpoints, the worst has it."""
    found = read_stock(
        session,
        [line_id],
        as_of,
        attributes=models.attributes,
        log_from_date=models.log_from_date,
        one_by_one=True,
    )
    pylons = session.execute(select(Pylon.id, Pylon.external_id).filter_by(line_id=line_id))
    labels = {id: label for id, label in pylons if label}
    groups = {
        (labels.get(id, str(id)), found.stock.parts[part].kind): row
        for row, (id, part) in enumerate(zip(found.ids, found.stock.part, strict=True))
    }
    rows: list[int | None] = [None] * len(components)
    for number, each in sorted(enumerate(components), key=lambda it: -(it[1].grade or 0)):
        rows[number] = groups.pop((each.id or each.pylon or "", each.kind), None)
    return found.stock, rows


def _dated(
    stock: Stock, components: Sequence[AnalysedComponent], age: float | None
) -> Iterator[Notice]:
    """Gives the undated that age, if there is one."""
    undated = [each for each in components if each.id and each.age_years is None]
    if age is not None:
        stock.installed = [year or stock.as_of.year - round(age) for year in stock.installed]
        for each in undated:
            each.age_years = age
    if undated and age is None:
        yield notice("undated_components", count=len(undated))


def _name_spans(
    grid: Grid, components: Sequence[AnalysedComponent], rows: Sequence[int | None]
) -> None:
    """Spans that stand in for a length take its names, so that work on it is work on them."""
    records = {row: number for number, row in enumerate(grid.rows.tolist())}
    lengths: dict[tuple[str, str | None], list[AnalysedComponent]] = defaultdict(list)
    for each, row in zip(components, rows, strict=True):
        if each.id and row not in records:
            lengths[each.kind, each.material].append(each)
    for each, row in zip(components, rows, strict=True):
        if not each.id and row is not None and row in records:
            make = grid.makes[grid.records.make[records[row]]]
            for length in lengths[make.kind, make.material][:1]:
                each.id, each.external_id = length.id, length.external_id
                each.material, each.age_years = length.material, length.age_years
