"""`analyses/sojourn-times`: what it gathers, and how it joins the job runner."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import known_kind
from gridlife.assets.catalogue.tables import Material
from gridlife.assets.register.tables import Line
from gridlife.core.jobs.kinds import Analysis, Frozen
from gridlife.core.parameters import store
from gridlife.kit import clock
from gridlife.kit.schemas import ParameterVersion
from gridlife.kit.tables import fetch
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS
from gridlife.lifetimes.models.schemas import StatesLifetime
from gridlife.lifetimes.sojourns import evidence
from gridlife.lifetimes.sojourns.report import report, sheets
from gridlife.lifetimes.sojourns.run import run
from gridlife.lifetimes.sojourns.schemas import (
    SojournInputs,
    SojournRequest,
    SojournResult,
    SojournSettings,
    StoredSojourn,
)


def _subject(session: Session, code: str, material: str | None) -> tuple[str, str]:
    kind = known_kind(session, code, material)
    if made_of := session.scalar(select(Material).filter_by(kind=code, code=material)):
        return f"{kind.name_en}: {made_of.name_en}", f"{kind.name_nb}: {made_of.name_nb}"
    return kind.name_en, kind.name_nb


def _stored_times(
    session: Session, request: SojournRequest
) -> tuple[list[StoredSojourn], list[ParameterVersion]]:
    """Those of the stored model, if it is a `states` lifetime."""
    models, version = store.load(
        session, LIFETIME_MODELS, request.lifetime_models, "lifetime_models"
    )
    for model in models.models:
        lifetime = model.lifetime
        if (model.kind, model.material) == (request.kind, request.material) and isinstance(
            lifetime, StatesLifetime
        ):
            times = enumerate(zip(lifetime.mean_years, lifetime.p10_years, strict=True), start=1)
            return [StoredSojourn(grade=g, mean_years=m, p10_years=q) for g, (m, q) in times], [
                version
            ]
    return [], []


def gather(session: Session, request: SojournRequest) -> Frozen[SojournInputs]:
    subject = _subject(session, request.kind, request.material) if request.kind else None
    stored, versions = _stored_times(session, request)
    as_of = None
    if request.kind and request.pairs is None:
        for line_id in request.line_ids or []:
            fetch(session, Line, line_id, field="line_ids")
        as_of = request.as_of or clock.today()
        found = evidence.from_register(
            session, request.kind, request.material, request.line_ids, as_of
        )
    else:
        found = evidence.from_pairs(request.pairs or [])
    inputs = SojournInputs(
        **{name: getattr(request, name) for name in SojournSettings.model_fields},
        evidence=found,
        as_of=as_of,
        line_ids=request.line_ids,
        subject=subject,
        stored=stored,
    )
    return Frozen(inputs, parameters=versions)


SOJOURN_TIMES = Analysis(
    name="sojourn-times",
    summary="Estimate the time spent in each grade from repeated inspections",
    request=SojournRequest,
    inputs=SojournInputs,
    result=SojournResult,
    gather=gather,
    run=run,
    report=report,
    sheets=sheets,
)
