"""Recalculates the network after each measure, and sets the savings against the costs."""

from collections.abc import Iterator

from sqlalchemy.orm import Session

from gridlife.core.jobs.kinds import Frozen, Progress
from gridlife.engine.money import Discounting
from gridlife.engine.reliability_studies import Outlay, appraise, gain
from gridlife.kit.schemas import Notice
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.studies import edit_schemas as kinds
from gridlife.reliability.studies import edits
from gridlife.reliability.studies.base import ReliabilityFigures, gather_model
from gridlife.reliability.studies.evaluation import Study
from gridlife.reliability.studies.notices import notice
from gridlife.reliability.studies.scenarios.plans import Plan, plans
from gridlife.reliability.studies.scenarios.schemas import (
    ReliabilityGain,
    ReliabilityMeasure,
    ReliabilityMeasureEffect,
    ReliabilityPresentValues,
    ReliabilityScenarioOutcome,
    ReliabilityScenariosInputs,
    ReliabilityScenariosRequest,
    ReliabilityScenariosResult,
    ScenarioTerms,
)

_NOISE = 1e-10


def gather(
    session: Session, request: ReliabilityScenariosRequest
) -> Frozen[ReliabilityScenariosInputs]:
    model = gather_model(session, request)
    for plan in plans(request.scenarios, len(model.network.branches)):
        for _ in plan.variants(model):
            pass  # An edit that cannot be made is refused now, not when the job runs.
    terms = {name: getattr(request, name) for name in ScenarioTerms.model_fields}
    return Frozen(ReliabilityScenariosInputs(model=model, **terms), parameters=model.parameters)


def run(inputs: ReliabilityScenariosInputs, progress: Progress) -> ReliabilityScenariosResult:
    model, base = inputs.model, Study(inputs.model)
    money = Discounting(inputs.discount_rate, inputs.inflation, inputs.horizon_years)
    before, every = base.figures(), plans(inputs.scenarios, len(model.network.branches))
    known: dict[tuple[str, ...], ReliabilityFigures] = {(): before}
    outcomes: dict[str, ReliabilityScenarioOutcome] = {}
    warnings, inherited = [] if model.tariff else [notice("not_priced")], base.warnings()
    for done, plan in enumerate(every):
        places, effects, name = tuple(plan.measures), [], plan.scenario.name
        for step, variant in enumerate(plan.variants(model)):
            progress((done + step / len(places)) / len(every))
            if places[: step + 1] not in known:
                study = _study(model, variant)
                known[places[: step + 1]] = study.figures()
                if step + 1 == len(places):
                    codes = {warning.code for warning in inherited}
                    inherited += [each for each in study.warnings() if each.code not in codes]
            start, end = known[places[:step]], known[places[: step + 1]]
            effects.append(_effect(plan.measures[places[step]], variant, start, end))
            warnings += _about_the_step(name, step + 1, start, end)
        outcomes[name] = _outcome(plan, money, before, known[places], effects, outcomes)
        warnings += _cautions(model, plan, outcomes[name])
    paying = [
        each for each in outcomes.values() if (each.net_present_value or 0) > 0 and each.has_cost
    ]
    return ReliabilityScenariosResult(
        before=before,
        scenarios=list(outcomes.values()),
        best=max(paying, key=lambda each: each.net_present_value or 0).name if paying else None,
        currency=base.currency,
        parameters=model.parameters,
        warnings=[*warnings, *inherited],
    )


def _study(model: ReliabilityInputs, variant: edits.Variant) -> Study:
    changes = {"network": variant.network, "wear_per_year": dict(variant.wear_per_year)}
    return Study(model.model_copy(update=changes), variant.weather_left)


def _less(before: float | None, after: float | None) -> float:
    """Before less after, where a difference of rounding alone is none."""
    difference = (before or 0.0) - (after or 0.0)
    return difference if abs(difference) > _NOISE * abs(before or 0.0) else 0.0


def _saving(before: ReliabilityFigures, after: ReliabilityFigures) -> float | None:
    if before.interruption_cost is None:
        return None
    cost = _less(before.interruption_cost, after.interruption_cost)
    return cost + _less(before.compensation, after.compensation)


def _effect(
    measure: ReliabilityMeasure,
    variant: edits.Variant,
    before: ReliabilityFigures,
    after: ReliabilityFigures,
) -> ReliabilityMeasureEffect:
    km = edits.length_km(variant, measure.edit)
    return ReliabilityMeasureEffect(
        type=measure.edit.type,
        length_km=km,
        investment=measure.investment + measure.investment_per_km * km,
        upkeep_per_year=measure.upkeep_per_year + measure.upkeep_per_km_year * km,
        customer_hours_saved=_less(before.customer_hours, after.customer_hours),
        saving_per_year=_saving(before, after),
    )


def _about_the_step(
    name: str, number: int, before: ReliabilityFigures, after: ReliabilityFigures
) -> Iterator[Notice]:
    changes = [
        _less(getattr(before, figure), getattr(after, figure))
        for figure in ("customer_hours", "ens_mwh", "customer_interruptions", "maifi")
    ]
    if not any(changes):
        yield notice("measure_without_effect", scenario=name, measure=number)
    elif changes[0] < 0:
        yield notice("measure_makes_worse", scenario=name, measure=number)


def _outcome(
    plan: Plan,
    money: Discounting,
    before: ReliabilityFigures,
    after: ReliabilityFigures,
    effects: list[ReliabilityMeasureEffect],
    earlier: dict[str, ReliabilityScenarioOutcome],
) -> ReliabilityScenarioOutcome:
    saving, upkeep = _saving(before, after), sum(effect.upkeep_per_year for effect in effects)
    bought = zip(effects, plan.measures.values(), strict=True)
    worth = appraise(
        money,
        [Outlay(effect.investment, measure.life_years) for effect, measure in bought],
        [Outlay(each.cost, each.life_years, each.year) for each in plan.avoided.values()],
        saving or 0.0,
        upkeep,
    )
    values = ReliabilityPresentValues(
        savings=worth.savings,
        avoided_renewals=worth.avoided,
        upkeep=worth.upkeep,
        investment=worth.investments,
    )
    priced, parts = saving is not None, dict.fromkeys(plan.scenario.combines)
    separate = sum(earlier[name].saving_per_year or 0.0 for name in parts)
    gains = {n: gain(getattr(before, n), getattr(after, n)) for n in ReliabilityGain.model_fields}
    return ReliabilityScenarioOutcome(
        name=plan.scenario.name,
        after=after,
        gain=ReliabilityGain(**gains),
        investment=sum(effect.investment for effect in effects),
        upkeep_per_year=upkeep,
        saving_per_year=saving,
        separate_savings_per_year=separate if priced and not plan.scenario.measures else None,
        payback_years=worth.payback_years if priced else None,
        net_present_value=worth.net if priced else None,
        present_values=values if priced else None,
        measures=effects,
    )


def _cautions(
    model: ReliabilityInputs, plan: Plan, outcome: ReliabilityScenarioOutcome
) -> list[Notice]:
    """Where a scenario's figures rest on something doubtful."""
    codes = [code for m in plan.scenario.measures for code in _about_the_edit(model, m.edit)]
    if model.tariff and not outcome.has_cost:
        codes.append("scenario_without_cost")
    cleared, cabled = set[str](), set[str]()
    for measure in plan.measures.values():
        if isinstance(measure.edit, kinds.NetworkCorridorEdit):
            cleared.update(measure.edit.branches)
        elif isinstance(measure.edit, kinds.NetworkCableEdit):
            cabled.update(measure.edit.branches)
    if cleared & cabled:
        codes.append("clearing_wasted")
    return [notice(code, scenario=outcome.name) for code in dict.fromkeys(codes)]


def _about_the_edit(model: ReliabilityInputs, edit: kinds.NetworkEdit) -> Iterator[str]:
    if isinstance(edit, kinds.DeviceEdit):
        new = not isinstance(edit, kinds.NetworkRemoteEdit)
        counted = model.equipment_faults and getattr(edit, "device", None) != "fuse"
        if new and edit.faults_per_year is None and not counted:
            yield "device_never_fails"
        return
    chosen, rates = set(edit.branches), model.fault_rates.rates_per_100_per_year
    own_time = any(b.repair_hours is not None for b in model.network.branches if b.id in chosen)
    if isinstance(edit, kinds.NetworkCableEdit) and own_time and edit.repair_hours is None:
        yield "repair_time_kept"
    if edit.faults_per_km_year is not None:
        return
    if isinstance(edit, kinds.NetworkCoveredEdit):
        cable = rates.cable_construction + rates.cable_digging + rates.cable_other
        if rates.covered_weather + rates.covered_other < cable:
            yield "covered_beats_cable"
    elif isinstance(edit, kinds.NetworkCorridorEdit) and edit.weather_faults_removed == 1:
        yield "corridor_upper_bound"
    elif isinstance(edit, kinds.NetworkRenewalEdit) and not chosen.isdisjoint(model.wear_per_year):
        yield "wear_held_level"
