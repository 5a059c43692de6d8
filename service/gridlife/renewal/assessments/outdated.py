"""What has changed since an assessment's steps were taken.

Grades are compared by which observations count, not by their times, so that a late upload, a
correction and a released observation are all noticed.
"""

from collections.abc import Iterator
from datetime import date
from typing import Any
from uuid import UUID

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gridlife.assets.inspections.graded import counted
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Line
from gridlife.core.parameters.tables import ParameterSet
from gridlife.kit import clock
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.reliability.networks.tables import NetworkRow
from gridlife.renewal.assessments import surveyed
from gridlife.renewal.assessments.notices import notice
from gridlife.renewal.assessments.schemas import CostStep, RiskStep, SurveyStep
from gridlife.renewal.assessments.surveyed import AcceptedGrade, SurveyedLine
from gridlife.renewal.assessments.tables import Assessment
from gridlife.renewal.risk.store import matrices_of
from gridlife.renewal.risk.tables import RiskAnalysis

_LINE_FACTS = ("length_km", "installed_year", "voltage_kv")
_COMPONENT_FACTS = {"pylon_id", "kind", "material", "quantity", "unit", "installed_year"}


def outdated_by(session: Session, assessment: Assessment) -> list[Notice]:
    """How today's grades, register, risk analysis and models differ from those that it rests on."""
    if assessment.survey is None:
        return []
    found = line_changes(session, assessment, clock.today())
    if session.get_one(Line, assessment.line_id).retired_at is not None:
        found.append(notice("line_retired"))
    return found + risk_changes(session, assessment) + _model_changes(session, assessment)


def _model_changes(session: Session, assessment: Assessment) -> list[Notice]:
    if assessment.cost is None:
        return []
    found, cost = [], CostStep.model_validate(assessment.cost)
    if cost.network:
        network = session.get(NetworkRow, cost.network.id)
        if network is None or network.version != cost.network.version:
            found.append(notice("network_changed", name=cost.network.name))
    line = session.get_one(Line, assessment.line_id)
    if fields := [name for name, then in cost.line_figures.items() if getattr(line, name) != then]:
        found.append(notice("line_changed", fields=", ".join(fields)))
    for used in cost.latest_parameters:
        versions = select(func.max(ParameterSet.version)).filter_by(kind=used.kind, name=used.name)
        found += _superseded(used, session.execute(versions).scalar_one())
    return found


def _superseded(used: ParameterVersion, current: int) -> list[Notice]:
    if current <= used.version:
        return []
    return [
        notice(
            "newer_parameters", kind=used.kind, name=used.name, taken=used.version, current=current
        )
    ]


def risk_changes(session: Session, assessment: Assessment) -> list[Notice]:
    if assessment.risk is None:
        return []
    risk = RiskStep.model_validate(assessment.risk)
    taken = risk.risk_analysis_version
    analysis = session.get_one(RiskAnalysis, risk.risk_analysis_id)
    if analysis.version != taken:
        return [notice("risk_analysis_edited", taken=taken, current=analysis.version)]
    _, matrices = matrices_of(session, analysis)
    used = next(each for each in risk.parameters if each.kind == matrices.kind)
    return _superseded(used, matrices.version)


def line_changes(session: Session, assessment: Assessment, day: date) -> list[Notice]:
    """How the line as of `day` differs from the one that the survey step accepted."""
    survey = SurveyStep.model_validate(assessment.survey)
    then = SurveyedLine.model_validate(assessment.surveyed_line)
    now = surveyed.read(session, assessment.line_id, day)
    return [*_grades(session, then.grades, now.grades, survey), *_register(then, now)]


def _grades(
    session: Session, then: list[AcceptedGrade], now: list[AcceptedGrade], survey: SurveyStep
) -> Iterator[Notice]:
    def place(grade: AcceptedGrade) -> tuple[UUID | None, str]:
        return grade.component_id or grade.pylon_id, grade.checkpoint

    before, after = ({place(grade): grade for grade in grades} for grades in (then, now))
    gone = {grade.observation_id for grade in then} - {grade.observation_id for grade in now}
    struck = set(
        session.scalars(
            select(Observation.id).where(Observation.id == among(list(gone)), ~counted())
        )
    )
    corrected = [grade for grade in then if grade.observation_id in struck]
    if corrected:
        found = notice("corrected_grades", count=len(corrected))
        if grades := [after[place(old)].grade for old in corrected if place(old) in after]:
            found.values["worst_grade"] = max(grades)
        yield found
    new = [
        grade
        for key, grade in after.items()
        if (old := before.get(key)) is None
        or (old.observation_id != grade.observation_id and old.observation_id not in struck)
    ]
    as_of = survey.as_of
    end = min(clock.end_of(as_of), survey.taken_at)
    if newer := [grade.grade for grade in new if grade.observed_at > end]:
        yield notice("newer_grades", count=len(newer), worst_grade=max(newer))
    if late := [grade.grade for grade in new if grade.observed_at <= end]:
        yield notice("late_grades", count=len(late), worst_grade=max(late), as_of=str(as_of))
    if lost := sum(k not in after and g.observation_id not in struck for k, g in before.items()):
        yield notice("grades_no_longer_count", count=lost)


def _register(then: SurveyedLine, now: SurveyedLine) -> Iterator[Notice]:
    if fields := [f for f in _LINE_FACTS if getattr(then.line, f) != getattr(now.line, f)]:
        yield notice("line_changed", fields=", ".join(fields))
    stood, stand = ({pylon.id for pylon in line.pylons} for line in (then, now))
    if stood != stand:
        yield notice("pylons_changed", added=len(stand - stood), removed=len(stood - stand))
    old, new = _component_facts(then), _component_facts(now)
    if old != new:
        yield notice(
            "components_changed",
            added=len(new.keys() - old.keys()),
            removed=len(old.keys() - new.keys()),
            changed=sum(old[id] != new[id] for id in old.keys() & new.keys()),
        )


def _component_facts(line: SurveyedLine) -> dict[UUID, dict[str, Any]]:
    """One that has no year is calculated with its pylon's."""
    years = {pylon.id: pylon.installed_year for pylon in line.pylons}
    return {
        c.id: c.model_dump(include=_COMPONENT_FACTS)
        | {"dated": c.installed_year or (c.pylon_id and years.get(c.pylon_id))}
        for c in line.components
    }
