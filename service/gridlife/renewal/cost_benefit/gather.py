"""Turns a request and the stored data that it names into a job's frozen inputs."""

import secrets

from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.core.jobs.kinds import Frozen
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.lifetimes.components import ModelIndex, with_modelled_materials
from gridlife.lifetimes.models.parameters import GRADE_BANDS, LIFETIME_MODELS
from gridlife.renewal.cost_benefit import action_checks, checks, stored_line
from gridlife.renewal.cost_benefit.inputs import AnalysedLine, CostBenefitInputs
from gridlife.renewal.cost_benefit.interruptions.gather import gather_interruptions
from gridlife.renewal.cost_benefit.notices import notice
from gridlife.renewal.cost_benefit.request import CostBenefitRequest
from gridlife.renewal.cost_benefit.run import check_size
from gridlife.renewal.cost_benefit.study import prepare
from gridlife.renewal.cost_benefit.timing import check_timing


def gather(session: Session, request: CostBenefitRequest) -> Frozen[CostBenefitInputs]:
    models, bands, chosen = request.lifetime_models, request.grade_bands, request.parameters
    versions = []
    if models is None:
        field = "parameters.lifetime_models"
        models, version = load(session, LIFETIME_MODELS, chosen.lifetime_models, field)
        versions.append(version)
    if bands is None:
        bands, version = load(session, GRADE_BANDS, chosen.grade_bands, "parameters.grade_bands")
        versions.append(version)
    model_index = ModelIndex(materials_by_kind(session), models)

    if request.line_id is not None:
        as_of = request.as_of or clock.today()
        line, components, warnings = stored_line.read_line(
            session, request.line_id, as_of, model_index, request.assumed_age_years
        )
        unregistered = stored_line.unregistered_findings(session, request.line_id, as_of)
    else:
        assert request.line is not None
        line = AnalysedLine(name=request.line.name, length_km=request.line.length_km)
        components = checks.inline_components(request.line.components, model_index)
        warnings, unregistered = [], []

    components, stand_ins = with_modelled_materials(components, model_index)
    warnings += [*stand_ins, *checks.data_warnings(components, model_index, bands.window_years)]
    if unregistered:
        components += unregistered
        warnings.append(notice("graded_not_registered", count=len(unregistered)))
    warnings += checks.check_replacements(request.alternatives, components, model_index)
    action_checks.check_request(request, line, components, model_index)
    priced = gather_interruptions(session, request, line)
    versions += priced.parameters
    warnings += priced.warnings

    inputs = CostBenefitInputs(
        method=request.method,
        line=line,
        components=components,
        economics=request.economics,
        operation=request.operation,
        alternatives=request.alternatives,
        reference=request.reference,
        failure_types=request.failure_types,
        failure_series=request.failure_series,
        timing=request.timing,
        failure_scales=request.failure_scales,
        lifetime_models=models,
        grade_bands=bands,
        parameters=versions,
        iterations=request.iterations,
        seed=secrets.randbits(31) if request.seed is None else request.seed,
        parameter_uncertainty=request.parameter_uncertainty,
        interruptions=priced.frozen,
        warnings=warnings,
    )
    study = prepare(inputs)
    check_size(study)
    check_timing(study)
    inputs.warnings += action_checks.warnings(study, model_index)
    return Frozen(inputs, inputs.seed, versions)
