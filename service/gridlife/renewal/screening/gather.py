"""Turns a request and the stored grid into a screening's frozen inputs."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from functools import partial
from typing import Any, TypeVar
from uuid import UUID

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
from gridlife.lifetimes.condition_models.grid import Grid
from gridlife.lifetimes.condition_models.notices import of_calibration
from gridlife.lifetimes.condition_models.parameters import CONDITION_MODELS
from gridlife.lifetimes.condition_models.schemas import ConditionModels
from gridlife.lifetimes.models.parameters import DEFAULT_MODELS, GRADE_BANDS, LIFETIME_MODELS
from gridlife.lifetimes.models.schemas import LifetimeModels
from gridlife.renewal.assumptions.notices import of_figures
from gridlife.renewal.assumptions.parameters import ASSUMPTIONS
from gridlife.renewal.assumptions.resolving import COST, INTERVAL, assumed, given_in
from gridlife.renewal.assumptions.schemas import CompanyAssumptions, FigureSource
from gridlife.renewal.proposals.notices import of_costs
from gridlife.renewal.proposals.pricing import PriceList
from gridlife.renewal.proposals.standard import Scope, usable_successors
from gridlife.renewal.proposals.unit_costs import UNIT_COSTS
from gridlife.renewal.screening import condition_stock, queries
from gridlife.renewal.screening.alternatives import standard_alternatives
from gridlife.renewal.screening.inputs import (
    ScreeningInputs,
    ScreeningLineInputs,
    ScreeningStock,
)
from gridlife.renewal.screening.notices import notice
from gridlife.renewal.screening.outages import Outages
from gridlife.renewal.screening.queries import CountedLine
from gridlife.renewal.screening.request import ScreenedEconomics, ScreeningRequest
from gridlife.renewal.screening.result import ScreeningSkippedLine
from gridlife.renewal.screening.stock import States, gaps

Content = TypeVar("Content", bound=BaseModel)

_OF_BOTH_METHODS = (*ScreenedEconomics.model_fields, "safety", "environment")
_OF_CONDITION = ("unplanned_cost_factor", "survey_cost_per_km")


def gather(session: Session, request: ScreeningRequest) -> Frozen[ScreeningInputs]:
    gathering = _Gathering(session, request)
    inputs = gathering.by_condition() if request.method == "condition" else gathering.by_lifetimes()
    return Frozen(inputs, None, inputs.parameters)


class _Gathering:
    def __init__(self, session: Session, request: ScreeningRequest) -> None:
        self.session, self.request = session, request
        self.as_of = request.as_of or clock.today()
        self.first_year = _first_year(request, self.as_of)
        self.years_ahead = max(self.first_year - self.as_of.year - 1, 0)
        self.versions: list[ParameterVersion] = []
        self.screened: list[ScreeningLineInputs] = []
        self.skipped: list[ScreeningSkippedLine] = []
        self.warnings: list[Notice] = []
        self.catalogue = materials_by_kind(session)
        self.assumptions = (
            CompanyAssumptions()
            if request.stands_alone
            else self.stored(ASSUMPTIONS, "assumptions")
        )
        self.economics = self._economics()

    def stored(self, kind: ParameterKind[Content], name: str) -> Content:
        choice = getattr(self.request.parameters, name)
        content, version = load(self.session, kind, choice, f"parameters.{name}")
        self.versions.append(version)
        return content

    def _economics(self) -> ScreenedEconomics:
        request = self.request
        if request.stands_alone:
            return ScreenedEconomics.model_validate(request.economics)
        given, material = (
            assumed(self.assumptions, given_in(request.economics)),
            "material_cost_per_failure",
        )
        if request.method == "standard" and given[material] is None:
            raise Invalid(
                "the standard method needs it, here or in the assumptions.",
                field=f"economics.{material}",
            )
        if request.gives_plan_years and request.plan_years > given["horizon_years"]:
            raise Invalid(f"at most {given['horizon_years']}, the horizon.", field="plan_years")
        figures = {name: given[name] for name in ScreenedEconomics.model_fields}
        figures["repair_cost_per_hour"] = given.mean("repair_cost_per_hour")
        # With `condition`, upkeep pays for the material.
        figures[material] = (
            given.mean(material)
            if request.method == "standard"
            else request.economics.material_cost_per_failure or 0
        )
        return ScreenedEconomics(**figures)

    def _begin(self) -> list[CountedLine]:
        request = self.request
        self.prices = PriceList(
            costs := request.unit_costs or self.stored(UNIT_COSTS, "unit_costs")
        )
        if costs.currency != self.economics.currency:
            raise Invalid(
                f"the unit costs are in {costs.currency}. Use that currency, or other unit costs.",
                code="currency_mismatch",
                field="economics.currency",
            )
        self.warnings += of_costs(costs, self.catalogue, self.as_of)
        weights = request.parameters.grade_weights or ParameterChoice()
        query = GradingQuery(grade_weights=weights.name, grade_weights_version=weights.version)
        self.grading = Grading.load(self.session, query)
        self.versions.append(self.grading.version)
        return queries.chosen_lines(self.session, request, self.as_of, self.economics.horizon_years)

    def _price(
        self,
        lines: list[CountedLine],
        models: LifetimeModels | ConditionModels,
        index: ModelIndex,
        surveyed: Mapping[UUID, int],
    ) -> None:
        self.outages = Outages(
            self.session, self.request, self.assumptions, self.as_of, lines, models, surveyed
        )
        self.versions += self.outages.parameters
        materials = {(p.kind, p.material) for ln in lines for p in ln.components + ln.unregistered}
        self.successors, unusable = usable_successors(materials, self.prices, index)
        self.warnings += unusable

    def by_lifetimes(self) -> ScreeningInputs:
        request = self.request
        models = request.lifetime_models or self.stored(LIFETIME_MODELS, "lifetime_models")
        bands = request.grade_bands or self.stored(GRADE_BANDS, "grade_bands")
        lines, index = self._begin(), ModelIndex(self.catalogue, models)
        queries.count(self.session, lines, self.as_of)
        self._price(lines, models, index, {})
        states = States(
            models,
            index,
            self.as_of.year,
            self.years_ahead,
            request.assumed_age_years,
            bands.window_years,
        )
        for line in lines:
            if isinstance(stock := states.of(line), Notice):
                self.skipped.append(_skipped(line, stock))
                continue
            effects = partial(states.effects, stock, self.successors)
            held = {"states": [*stock.counts], "counts": [*stock.counts.values()]}
            self._add(line, stock.mean_age, stock.rests_on, effects, **held)
        if self.years_ahead:
            self.warnings.insert(0, notice("later_first_year", year=str(self.first_year)))
        return self._inputs(
            _OF_BOTH_METHODS, lifetime_models=models, grade_bands=bands, states=states.frozen()
        )

    def by_condition(self) -> ScreeningInputs:
        models, lines = self.stored(CONDITION_MODELS, "condition_models"), self._begin()
        stock = condition_stock.read(
            self.session, lines, self.as_of, models, self.request.assumed_age_years
        )
        grid = Grid(stock, models)
        surveyed = dict(
            zip((line.line_id for line in lines), grid.surveys.interval.tolist(), strict=True)
        )
        any_material = ModelIndex(self.catalogue, DEFAULT_MODELS.model_copy(update={"models": []}))
        self._price(lines, models, any_material, surveyed)
        resolved, kinds, kept = self.outages.resolved, set(grid.kinds), []
        for row, (line, (age, undated)) in enumerate(
            zip(lines, condition_stock.ages(stock), strict=True)
        ):
            if not any(part.kind in kinds for part in line.components + line.unregistered):
                self.skipped.append(_skipped(line, notice("nothing_modelled")))
                continue
            rests_on = gaps(
                line, kinds, [part for part in line.unregistered if part.kind not in kinds]
            )
            rests_on += [notice("undated_spread", count=undated)] if undated else []
            own = resolved.lines[line.line_id]
            surveys = {INTERVAL: own[INTERVAL], "survey_interval_source": own.source(INTERVAL)}
            self._add(
                line, age, rests_on, lambda scope: {"min_grades": scope.min_grades}, **surveys
            )
            kept.append(row)
        common = resolved.common
        prices = condition_stock.part_prices(
            stock.parts, self.prices, self.successors, common["unplanned_cost_factor"]
        )
        self.warnings += [
            *of_calibration(models, self.as_of),
            *condition_stock.unpriced(stock.parts, prices, kinds),
        ]
        every = common["inspection_interval_years"]
        inspection = common.mean("inspection_cost_per_km") / every if every else 0.0
        frozen = ScreeningStock(
            stock=stock.of_lines(kept),
            models=models,
            prices=prices,
            survey_cost_per_km=max(common.mean("survey_cost_per_km") - inspection, 0),
        )
        used = [
            name
            for name in _OF_BOTH_METHODS
            if name != "material_cost_per_failure" or self.economics.material_cost_per_failure
        ]
        return self._inputs((*used, *_OF_CONDITION), condition=frozen)

    def _add(
        self,
        line: CountedLine,
        age: float | None,
        rests_on: list[Notice],
        effects: Callable[[Scope], dict[str, Any]],
        **of_method: Any,
    ) -> None:
        outages, grading = self.outages.of(line), self.grading
        work, unpriced = standard_alternatives(line, self.prices, self.successors, effects)
        frozen = ScreeningLineInputs(
            line_id=line.line_id,
            external_id=line.external_id,
            name=line.name,
            district=line.district,
            voltage_kv=line.voltage_kv,
            length_km=line.length_km or None,
            components=sum(part.number for part in line.components),
            age_years=age,
            mean_grade=finite(line_grade(grading.array(line.grades), grading.weights)),
            worst_grade=max((grade for _, grade in line.grades), default=None),
            grade_5_count=line.grade_5_count,
            consequence_source=outages.source,
            network_id=outages.network_id,
            random_failures_per_year=outages.random_failures_per_year,
            per_outage=outages.costs,
            alternatives=work,
            rests_on=[*outages.rests_on, *rests_on, *unpriced],
            **of_method,
        )
        self.screened.append(frozen)

    def _inputs(self, used: tuple[str, ...], **of_method: Any) -> ScreeningInputs:
        request, resolved = self.request, self.outages.resolved
        sources = resolved.common.sources(used)
        logged = [
            FigureSource(name=COST, value=None, source="fault_log")
            for line in self.screened
            if line.consequence_source == "fault_log"
        ][:1]
        return ScreeningInputs(
            as_of=self.as_of,
            first_year=self.first_year,
            plan_years=min(request.plan_years, self.economics.horizon_years),
            rank_by=request.rank_by,
            economics=self.economics,
            sources=sources,
            lines=self.screened,
            skipped=self.skipped,
            parameters=self.versions,
            warnings=[
                *_left_out(request, len(self.screened) + len(self.skipped), len(self.skipped)),
                *self.warnings,
                *of_figures(resolved, sources + logged),
                *self.outages.warnings({line.line_id for line in self.screened}),
                *self.grading.warnings,
            ],
            **of_method,
        )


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
