"""From a request and stored data to a ranking's frozen inputs."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy.orm import Session

from gridlife.core.jobs.kinds import Frozen
from gridlife.core.parameters import store
from gridlife.kit import clock
from gridlife.kit.economics import MOST_YEARS_AHEAD
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterChoice, ParameterVersion
from gridlife.transformers.condition.load import load_conditions
from gridlife.transformers.condition.schemas import TransformerCondition
from gridlife.transformers.condition.thresholds import THRESHOLDS
from gridlife.transformers.fleet.costs import load_costs
from gridlife.transformers.fleet.inputs import FleetUnit, TransformerRankingInputs
from gridlife.transformers.fleet.notices import notice
from gridlife.transformers.fleet.parameters import TRANSFORMER_FLEET
from gridlife.transformers.fleet.prices import PriceList
from gridlife.transformers.fleet.request import MOST_UNITS, FleetTerms, TransformerRankingRequest
from gridlife.transformers.life.evidence import evidence_of
from gridlife.transformers.life.load import load_estimates
from gridlife.transformers.life.parameters import TRANSFORMER_LIFE
from gridlife.transformers.register.load import load_units
from gridlife.transformers.register.units import TransformerFilter, TransformerUnit

_BATCH = 500
_MOST_FIGURES = 10_000_000
_PASSED_ON = {
    "parameters_missing": "partial_samples",
    "grade_open": "partial_samples",
    "stale_values": "stale_values",
    "only_carbon_oxides": "only_carbon_oxides",
    "tap_changer_gas": "tap_changer_gas",
}
"""The condition's warnings that bear on a grade, and what a ranking calls them."""


def gather(
    session: Session, request: TransformerRankingRequest
) -> Frozen[TransformerRankingInputs]:
    as_of = request.as_of or clock.today()
    first_year = request.first_year or as_of.year + 1
    if not as_of.year <= first_year <= as_of.year + MOST_YEARS_AHEAD:
        raise Invalid(
            f"it must be from {as_of.year}, the year of as_of, to {as_of.year + MOST_YEARS_AHEAD}.",
            field="first_year",
        )
    life, of_life = store.load(
        session, TRANSFORMER_LIFE, request.life_parameters, "life_parameters"
    )
    fleet, of_fleet = store.load(
        session, TRANSFORMER_FLEET, request.fleet_parameters, "fleet_parameters"
    )
    if fleet.currency != request.currency:
        raise Invalid(
            f"the parameters {of_fleet.name} are in {fleet.currency}, not {request.currency}.",
            code="currency_mismatch",
            field="fleet_parameters",
        )
    units, warnings = _chosen(session, request)
    ids = [unit.id for unit in units]
    of_thresholds = store.load(session, THRESHOLDS, request.thresholds, "thresholds")[1]
    estimates, own_costs = load_estimates(session, ids, as_of), load_costs(session, ids)
    prices, frozen = PriceList(session, request, fleet), []
    for unit, condition in _graded(session, units, as_of, of_thresholds):
        own = own_costs.get(unit.id)
        days = [each.sampled_on for each in condition.models.values() if each.sampled_on]
        done = {measure.kind: measure.done_on for measure in unit.measures}
        frozen.append(
            FleetUnit(
                transformer_id=unit.id,
                label=unit.label,
                site=unit.site,
                district=unit.district,
                rating_mva=unit.design.rating_mva,
                evidence=evidence_of(unit, condition, estimates[unit.id]),
                last_sampled_on=max(days, default=None),
                last_done_on=done,
                has_monitor="online_gas_monitor" in (unit.design.barriers or ())
                or "gas_monitor_installation" in done,
                prices=prices.add(unit, own),
                rests_on=[*prices.gaps(unit, own), *_doubts(condition)],
            )
        )
    versions = [of_thresholds, of_life, of_fleet, *prices.parameters]
    terms = {name: getattr(request, name) for name in FleetTerms.model_fields}
    inputs = TransformerRankingInputs(
        **terms | {"near_term_years": min(request.near_term_years, request.horizon_years)},
        as_of=as_of,
        first_year=first_year,
        life=life,
        fleet=fleet,
        prices=prices.found,
        units=frozen,
        parameters=versions,
        warnings=[
            *[notice("example_transformer_costs")] * fleet.example,
            *warnings,
            *prices.warnings,
        ],
    )
    return Frozen(inputs, parameters=versions)


def _chosen(
    session: Session, request: TransformerRankingRequest
) -> tuple[list[TransformerUnit], list[Notice]]:
    wanted = TransformerFilter(site=request.site, district=request.district, role=request.role)
    units, warnings = load_units(session, wanted, request.as_of), []
    if asked := set(request.transformer_ids or ()):
        units = [unit for unit in units if unit.id in asked]
        if left_out := load_units(session, asked - {unit.id for unit in units}, request.as_of):
            warnings.append(notice("transformers_left_out", count=len(left_out)))
    if not units:
        raise Invalid(
            "No transformer in service fits. Check the filters and `as_of`.", code="no_transformers"
        )
    if len(units) > MOST_UNITS:
        raise Invalid(
            f"{len(units):,} transformers fit, and at most {MOST_UNITS:,} can be ranked at once. "
            "Rank one district at a time.",
            code="too_many_transformers",
        )
    size = len(units) * request.plan_years * request.horizon_years
    if size > _MOST_FIGURES:
        raise Invalid(
            f"transformers × plan_years × horizon_years is {size:,}, and may be at most "
            f"{_MOST_FIGURES:,}. Lower one of them.",
            code="too_many_transformers",
            field="plan_years",
        )
    return units, warnings


def _graded(
    session: Session, units: list[TransformerUnit], as_of: date, thresholds: ParameterVersion
) -> Iterator[tuple[TransformerUnit, TransformerCondition]]:
    """In batches, so that a whole fleet's samples are never in memory at once."""
    choice = ParameterChoice(name=thresholds.name, version=thresholds.version)
    for start in range(0, len(units), _BATCH):
        batch = units[start : start + _BATCH]
        conditions = load_conditions(session, batch, as_of, choice, findings=False)
        yield from ((unit, conditions.pop(unit.id)) for unit in batch)


def _doubts(condition: TransformerCondition) -> Iterator[Notice]:
    if doubtful := {w.values["sample_id"] for w in condition.warnings if "sample_id" in w.values}:
        yield notice("doubtful_samples", count=len(doubtful))
    if any(each.basis == "override" for each in condition.models.values()):
        yield notice("grade_overridden")
    codes = (_PASSED_ON[each.code] for each in condition.warnings if each.code in _PASSED_ON)
    yield from map(notice, dict.fromkeys(codes))
