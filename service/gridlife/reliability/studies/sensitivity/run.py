"""Changes one parameter at a time and compares the indices with those of the unchanged model."""

import math

from sqlalchemy.orm import Session

from gridlife.core.jobs.kinds import Frozen, Progress
from gridlife.kit.errors import Invalid
from gridlife.reliability.studies.base import ReliabilityFigures, gather_model
from gridlife.reliability.studies.evaluation import Study
from gridlife.reliability.studies.notices import notice
from gridlife.reliability.studies.sensitivity.parameters import (
    OWN_RATES,
    VariedParameter,
    varied_parameters,
    with_own_figures,
    with_value,
)
from gridlife.reliability.studies.sensitivity.schemas import (
    ReliabilityEffect,
    ReliabilityParameterEffects,
    ReliabilitySensitivityInputs,
    ReliabilitySensitivityRequest,
    ReliabilitySensitivityResult,
)

FIGURES = ("saifi", "saidi_hours", "ens_mwh", "faults_per_year", "interruption_cost")
MOST_BRANCH_CHANGES = 500_000
"""The network is recalculated for each change of each parameter."""
_OWN_FIGURES = {"network.rates": OWN_RATES, "network.repair_hours": ("repair_hours",)}
_WEAR = "register.wear"
_NOISE = 1e-12


def gather(
    session: Session, request: ReliabilitySensitivityRequest
) -> Frozen[ReliabilitySensitivityInputs]:
    model = gather_model(session, request)
    most = max(1, MOST_BRANCH_CHANGES // max(1, len(model.network.branches)))
    if len(request.changes) > most:
        message = f"a network of this size allows {most} at a time. Split the request."
        raise Invalid(message, code="too_many_changes", field="changes")
    inputs = ReliabilitySensitivityInputs(
        model=model, changes=request.changes, sort_by=request.sort_by
    )
    return Frozen(inputs, parameters=model.parameters)


def run(inputs: ReliabilitySensitivityInputs, progress: Progress) -> ReliabilitySensitivityResult:
    model = inputs.model
    study = Study(model)
    base = study.figures()

    def figures(knob: VariedParameter, value: float) -> ReliabilityFigures:
        if knob.path in _OWN_FIGURES:
            network = with_own_figures(model.network, _OWN_FIGURES[knob.path], value)
            return Study(model.model_copy(update={"network": network})).figures()
        if knob.path == _WEAR:
            wear = {branch: rate * value for branch, rate in model.wear_per_year.items()}
            return Study(model.model_copy(update={"wear_per_year": wear})).figures()
        return study.figures(with_value(model.fault_rates, knob.path, value))

    every = list(varied_parameters(model.fault_rates))
    for path, names in _OWN_FIGURES.items():
        if with_own_figures(model.network, names, 2) != model.network:
            every.append(VariedParameter(path, "rate" if names is OWN_RATES else "time", 1))
    if model.wear_per_year:
        every.append(VariedParameter(_WEAR, "rate", 1))

    rows, idle = [], []
    for done, knob in enumerate(every):
        effects = []
        for change in inputs.changes:
            progress(done / len(every))
            value = knob.turned(change)
            after = base if value == knob.value else figures(knob, value)
            effects.append(_effect(knob, change, base, after))
            if knob.group in ("rate", "factor") and after == base:
                break  # Nothing in the network has this rate or level.
        held = any(effect.limited for effect in effects) and knob.path.startswith("switching")
        if held or any(getattr(effect, name) for effect in effects for name in FIGURES):
            rows.append(
                ReliabilityParameterEffects(
                    parameter=knob.path, group=knob.group, value=knob.value, effects=effects
                )
            )
        else:
            idle.append(knob.path)
    rows.sort(
        key=lambda row: (
            -round(max(abs(getattr(effect, inputs.sort_by) or 0) for effect in row.effects), 12),
            row.parameter,
        )
    )
    warnings = []
    if limited := sum(any(effect.limited for effect in row.effects) for row in rows):
        warnings.append(notice("changes_limited", count=limited))
    return ReliabilitySensitivityResult(
        base=base,
        sensitivities=rows,
        without_effect=idle,
        parameters=model.parameters,
        warnings=[*warnings, *study.warnings()],
    )


def _effect(
    knob: VariedParameter, change: float, base: ReliabilityFigures, after: ReliabilityFigures
) -> ReliabilityEffect:
    def relative(name: str) -> float | None:
        if not (start := getattr(base, name)):
            return None
        moved: float = getattr(after, name) / start - 1
        return moved if abs(moved) > _NOISE else 0.0

    value = knob.turned(change)
    return ReliabilityEffect(
        change=change,
        value=value,
        limited=not math.isclose(value, knob.value * (1 + change)),
        **{name: relative(name) for name in FIGURES},
    )
