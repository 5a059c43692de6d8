"""From a request and stored data to a comparison's frozen inputs."""

import secrets
from collections.abc import Iterator

from sqlalchemy.orm import Session

from gridlife.core.jobs.kinds import Frozen
from gridlife.core.parameters import store
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.models.families import StatesLifetime, spec_of
from gridlife.reliability.tariffs.pricing import FrozenTariff, resolve
from gridlife.transformers.comparison.inputs import (
    CountedTransformerModel,
    TransformerComparisonInputs,
)
from gridlife.transformers.comparison.measures import MeasureReader
from gridlife.transformers.comparison.notices import notice
from gridlife.transformers.comparison.pricing import price
from gridlife.transformers.comparison.request import TransformerComparisonRequest
from gridlife.transformers.comparison.simulation import MOST_DRAWS, draws_per_iteration
from gridlife.transformers.comparison.study import Study
from gridlife.transformers.comparison.unit import StoredUnit, counted_models, stored_unit
from gridlife.transformers.life.curves import adjust
from gridlife.transformers.life.parameters import TRANSFORMER_LIFE, TransformerLifeParameters
from gridlife.transformers.life.schemas import AGEING, LifeFactors


def gather(
    session: Session, request: TransformerComparisonRequest
) -> Frozen[TransformerComparisonInputs]:
    life, version = store.load(
        session, TRANSFORMER_LIFE, request.life_parameters, "life_parameters"
    )
    life.life_curve = request.life_curve or life.life_curve
    id = request.transformer_id
    unit = stored_unit(session, id, request, life) if id else StoredUnit()
    models = counted_models(request, unit)
    curve, curve_warnings = _curve(request, models, request.factors or unit.factors, life)
    versions = [version, *unit.parameters]
    warnings = [*unit.warnings, *curve_warnings, *_assumed(request, models)]
    warnings += _without_effect(request, models)

    tariff = None
    if request.consequences.needs_tariff:
        frozen, version = resolve(session, request.tariff)
        _check_tariff(frozen, request)
        tariff = frozen.build()
        versions.append(version)
        warnings += frozen.warnings()

    first_year = request.first_year or (request.as_of or clock.today()).year
    dp = request.paper_dp or unit.paper_dp
    inputs = TransformerComparisonInputs(
        name=request.name or unit.label,
        transformer_id=id,
        record=unit.record,
        models=models,
        life_curve=curve,
        new_unit_curve=life.life_curve,
        paper_dp=dp,
        paper_grade=1 + sum(dp < limit for limit in life.dp_limits[1:]) if dp else None,
        consequences=price(request.consequences, tariff),
        alternatives=MeasureReader(request, models, first_year, tariff).alternatives(),
        reference=request.reference or request.alternatives[0].name,
        first_year=first_year,
        horizon_years=request.horizon_years,
        discount_rate=request.discount_rate,
        inflation=request.inflation,
        currency=request.currency,
        iterations=request.iterations,
        seed=secrets.randbits(31) if request.seed is None else request.seed,
        reruns=request.reruns,
        parameters=versions,
        warnings=warnings,
    )
    _check_size(inputs)
    return Frozen(inputs, inputs.seed, versions)


def _curve(
    request: TransformerComparisonRequest,
    models: list[CountedTransformerModel],
    factors: LifeFactors,
    life: TransformerLifeParameters,
) -> tuple[StatesLifetime, list[Notice]]:
    """Adjustments that leave no life are refused only where a grade needs the curve."""
    measures = [m for each in request.alternatives for m in each.measures if not m.replaces_unit]
    states = [m.state_after.get(AGEING) for m in measures] + [each.state for each in models]
    if models[0].model != AGEING or not any(state and state.grade for state in states):
        return life.life_curve, []
    adjusted = adjust(factors, life)
    if not adjusted.adjustments:
        return life.life_curve, adjusted.warnings
    try:
        curve = spec_of(adjusted.states)
    except ValueError:
        message = "The adjustments leave almost no life in a grade. Check the unit's data."
        raise Invalid(message, code="life_not_positive") from None
    assert isinstance(curve, StatesLifetime)
    return curve, adjusted.warnings


def _assumed(
    request: TransformerComparisonRequest, models: list[CountedTransformerModel]
) -> Iterator[Notice]:
    replacements = [m for each in request.alternatives for m in each.measures if m.replaces_unit]
    for each in models:
        used = request.iterations or any(each.model not in m.state_after for m in replacements)
        mean, p10 = each.new_unit.mean_years, each.new_unit.p10_years
        if used and mean and p10 and each.model not in request.new_unit:
            yield notice("new_unit_assumed", model=each.model, mean=mean, p10=p10)


def _without_effect(
    request: TransformerComparisonRequest, models: list[CountedTransformerModel]
) -> Iterator[Notice]:
    counted = {each.model for each in models}
    for measure in (m for each in request.alternatives for m in each.measures):
        change = measure.consequences_after
        named = change.models if change else list(measure.state_after)
        if named and not measure.replaces_unit and counted.isdisjoint(named):
            yield notice("measure_not_counted", measure=measure.name)


def _check_tariff(tariff: FrozenTariff, request: TransformerComparisonRequest) -> None:
    load = request.consequences.interruption
    assert load is not None
    tariff.check(load.mix or {}, "consequences.interruption.mix", compensation=False)
    if tariff.content.currency != request.currency:
        raise Invalid(
            f"the tariff {tariff.name} is in {tariff.content.currency}, not {request.currency}.",
            code="currency_mismatch",
            field="currency",
        )


def _check_size(inputs: TransformerComparisonInputs) -> None:
    if inputs.iterations:
        most = int(MOST_DRAWS / draws_per_iteration(Study(inputs)))
        if inputs.iterations > most:
            raise Invalid(
                f"these plans, lives and horizon allow at most {most if most >= 100 else 0}. "
                "Give fewer, or 0 for no simulation.",
                code="simulation_too_large",
                field="iterations",
            )
