"""Turns a request and the stored data that it names into a job's frozen inputs."""

import secrets
from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.core.jobs.kinds import Frozen
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.lifetimes.components import AnalysedComponent, ModelIndex, with_modelled_materials
from gridlife.lifetimes.models.parameters import (
    DEFAULT_BANDS,
    DEFAULT_MODELS,
    GRADE_BANDS,
    LIFETIME_MODELS,
)
from gridlife.lifetimes.models.schemas import GradeBands, LifetimeModels
from gridlife.renewal.cost_benefit import action_checks, checks, stored_line
from gridlife.renewal.cost_benefit.condition import gather as by_condition
from gridlife.renewal.cost_benefit.condition.summary import unpriced
from gridlife.renewal.cost_benefit.figures import fill
from gridlife.renewal.cost_benefit.inputs import AnalysedLine, CostBenefitInputs
from gridlife.renewal.cost_benefit.notices import notice
from gridlife.renewal.cost_benefit.request import CostBenefitRequest
from gridlife.renewal.cost_benefit.run import check_size
from gridlife.renewal.cost_benefit.study import prepare
from gridlife.renewal.cost_benefit.timing import check_timing


class _ByLifetimes(NamedTuple):
    line: AnalysedLine
    components: list[AnalysedComponent]
    models: LifetimeModels
    bands: GradeBands
    names: ModelIndex
    modelled: Collection[str]
    versions: list[ParameterVersion]
    warnings: list[Notice]


def gather(session: Session, request: CostBenefitRequest) -> Frozen[CostBenefitInputs]:
    read: _ByLifetimes | by_condition.LineUnderUpkeep
    if request.method == "condition":
        read = by_condition.read(session, request)
        request = request.model_copy(update={"alternatives": read.alternatives})
        filled = fill(session, request, read.line, read)
        models, bands, condition = DEFAULT_MODELS, DEFAULT_BANDS, read.frozen
    else:
        read = _by_lifetimes(session, request)
        filled = fill(session, request, read.line, read.models)
        models, bands, condition = read.models, read.bands, None
    request, priced, components = filled.request, filled.priced, read.components
    slips = checks.check_replacements(request.alternatives, components, read.names)
    action_checks.check_request(request, read.line, components, read.names, read.modelled)
    wear, random = filled.durations

    inputs = CostBenefitInputs(
        method=request.method,
        line=read.line,
        components=components,
        economics=request.economics,
        operation=request.operation,
        alternatives=request.alternatives,
        reference=request.reference,
        failure_types=request.failure_types,
        failure_series=request.failure_series,
        timing=request.timing,
        failure_scales=request.failure_scales,
        lifetime_models=models.model_copy(update={"wear_outage": wear, "random_outage": random}),
        grade_bands=bands,
        condition=condition,
        sources=filled.sources,
        parameters=[*read.versions, *filled.versions, *priced.parameters],
        iterations=request.iterations,
        seed=secrets.randbits(31) if request.seed is None else request.seed,
        parameter_uncertainty=request.parameter_uncertainty and not condition,
        interruptions=priced.frozen,
        warnings=[*read.warnings, *filled.warnings, *slips, *priced.warnings],
    )
    study = prepare(inputs)
    check_size(study)
    check_timing(study)
    inputs.warnings += [*action_checks.warnings(study, read.modelled), *unpriced(study)]
    return Frozen(inputs, inputs.seed, inputs.parameters)


def _by_lifetimes(session: Session, request: CostBenefitRequest) -> _ByLifetimes:
    models, bands, chosen = request.lifetime_models, request.grade_bands, request.parameters
    versions = []
    if models is None:
        field = "parameters.lifetime_models"
        models, version = load(session, LIFETIME_MODELS, chosen.lifetime_models, field)
        versions.append(version)
    if bands is None:
        bands, version = load(session, GRADE_BANDS, chosen.grade_bands, "parameters.grade_bands")
        versions.append(version)
    index = ModelIndex(materials_by_kind(session), models)

    if request.line_id is not None:
        as_of = request.as_of or clock.today()
        line, components, warnings = stored_line.read_line(
            session, request.line_id, as_of, index, request.assumed_age_years
        )
        unregistered = stored_line.unregistered_findings(session, request.line_id, as_of)
    else:
        assert request.line is not None
        line = AnalysedLine(name=request.line.name, length_km=request.line.length_km)
        components = checks.inline_components(request.line.components, index)
        warnings, unregistered = [], []

    components, stand_ins = with_modelled_materials(components, index)
    warnings += [*stand_ins, *checks.data_warnings(components, index.models, bands.window_years)]
    if unregistered:
        components += unregistered
        warnings.append(notice("graded_not_registered", count=len(unregistered)))
    return _ByLifetimes(line, components, models, bands, index, index.models, versions, warnings)
