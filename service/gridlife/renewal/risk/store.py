"""Storing, finding and copying risk analyses."""

from uuid import UUID

from pydantic import ValidationError
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Line
from gridlife.core.parameters.store import load
from gridlife.kit import tables
from gridlife.kit.database import actor_of
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import ParameterChoice, ParameterVersion
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.risk.gaps import alternatives_named, outside_matrix
from gridlife.renewal.risk.matrices import RISK_MATRICES, RiskMatrices
from gridlife.renewal.risk.schemas import (
    MOST_ALTERNATIVES,
    NewRiskAnalysis,
    RiskAnalysisChange,
    RiskContent,
)
from gridlife.renewal.risk.tables import RiskAnalysis


def fetch(session: Session, id: UUID, *, field: str | None = None) -> RiskAnalysis:
    return tables.fetch(session, RiskAnalysis, id, field=field)


def latest(session: Session, line_id: UUID) -> RiskAnalysis | None:
    """The line's most recently created analysis."""
    rows = select(RiskAnalysis).filter_by(line_id=line_id)
    newest_first = (RiskAnalysis.created_at.desc(), RiskAnalysis.id.desc())
    return session.scalar(rows.order_by(*newest_first).limit(1))


def content_of(analysis: RiskAnalysis) -> RiskContent:
    return RiskContent.model_validate(analysis.content)


def matrices_of(session: Session, analysis: RiskAnalysis) -> tuple[RiskMatrices, ParameterVersion]:
    """The matrices to evaluate it against."""
    return load(session, RISK_MATRICES, ParameterChoice.model_validate(analysis.matrices))


def _check(session: Session, content: RiskContent, choice: ParameterChoice) -> None:
    if (count := len(alternatives_named(content))) > MOST_ALTERNATIVES:
        raise Invalid(
            f"names {count:,} alternatives, and {MOST_ALTERNATIVES} is the most. Spell each "
            "alternative alike throughout, or remove some.",
            field="content",
        )
    matrices, _ = load(session, RISK_MATRICES, choice, "matrices")
    for gap in outside_matrix(content, matrices):
        raise Invalid(gap.message, code=gap.code, field=f"content.{gap.values['field']}")


def _add(session: Session, new: NewRiskAnalysis, source_id: UUID | None = None) -> RiskAnalysis:
    tables.fetch(session, Line, new.line_id, field="line_id")
    row = RiskAnalysis(
        line_id=new.line_id,
        copied_from_id=source_id,
        created_by=actor_of(session),
        **new.model_dump(mode="json", exclude={"line_id"}),
    )
    return tables.add(session, row)


def create(session: Session, new: NewRiskAnalysis) -> RiskAnalysis:
    _check(session, new.content, new.matrices)
    return _add(session, new)


def change(session: Session, analysis: RiskAnalysis, patch: RiskAnalysisChange) -> RiskAnalysis:
    tables.refuse_nulls(patch, but={"external_id", "title"})
    for name in patch.model_fields_set & {"external_id", "title"}:
        setattr(analysis, name, getattr(patch, name))
    if patch.content is not None or patch.matrices is not None:
        sent = patch.content.model_dump(mode="json", exclude_unset=True) if patch.content else {}
        try:
            content = RiskContent.model_validate(analysis.content | sent)
        except ValidationError as error:
            message = error.errors()[0]["msg"].removeprefix("Value error, ")
            raise Invalid(message, field="content") from None
        choice = patch.matrices or ParameterChoice.model_validate(analysis.matrices)
        _check(session, content, choice)
        analysis.content = content.model_dump(mode="json")
        analysis.matrices = choice.model_dump(mode="json")
    session.flush()
    return analysis


def copy(
    session: Session,
    source: RiskAnalysis,
    line_id: UUID | None = None,
    *,
    external_id: str | None = None,
    title: str | None = None,
) -> RiskAnalysis:
    """A new analysis that starts as `source`, with all it says of alternatives in doubt.

    An alternative of the same name replaces other components now than it did then.
    """
    content = content_of(source)
    for hazard in content.hazards:
        if line_id not in (None, source.line_id):  # What justifies a risk there does not here.
            hazard.before.alarp_justification, hazard.before.further_measures = None, []
        for rating in hazard.after:
            rating.needs_review = True
    for tree in content.event_trees:
        tree.needs_review = tree.alternative != BASELINE
    for row in content.rcm:
        row.redesigned_by = []
    new = NewRiskAnalysis(
        line_id=line_id or source.line_id,
        external_id=external_id,
        title=title or source.title,
        matrices=ParameterChoice(name=source.matrices["name"]),
        content=content,
    )
    return _add(session, new, source.id)
