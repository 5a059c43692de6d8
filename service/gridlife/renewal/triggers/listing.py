"""The list of candidates, the most pressing first."""

from collections import Counter
from collections.abc import Iterator
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.condition.selection import line_filters, standing_lines
from gridlife.assets.condition.tally import Grading
from gridlife.assets.register.tables import Line
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import unknown
from gridlife.kit.paging import read_cursor, write_cursor
from gridlife.kit.schemas import Notice, ParameterChoice
from gridlife.kit.tables import fetch
from gridlife.maintenance.assignments.intervals import INTERVALS
from gridlife.renewal.assessments.tables import Assessment
from gridlife.renewal.triggers.facts import Facts
from gridlife.renewal.triggers.notices import notice
from gridlife.renewal.triggers.rules import misnamed, reasons_by_line
from gridlife.renewal.triggers.schemas import (
    AssessmentCandidate,
    AssessmentCandidates,
    CandidateQuery,
)
from gridlife.renewal.triggers.triggers import TRIGGERS, AgeRule, AssessmentTriggers
from gridlife.renewal.triggers.wear import uncounted_faults


def list_candidates(session: Session, query: CandidateQuery) -> AssessmentCandidates:
    as_of = query.as_of or clock.today()
    last = None if query.cursor is None else read_cursor(query.cursor, bool, int, float, UUID)
    choice = ParameterChoice(name=query.triggers, version=query.triggers_version)
    triggers, version = load(session, TRIGGERS, choice, "triggers")
    names = [rule.name for rule in triggers.rules]
    if query.rule is not None and query.rule not in names:
        raise unknown("rule", query.rule, names, field="rule")
    choice = ParameterChoice(name=query.intervals)
    intervals, intervals_version = load(session, INTERVALS, choice, "intervals")
    grading = Grading.load(session, query)

    filters = line_filters(session, query, query.municipality)
    if query.line_id is not None:
        filters.append(Line.id == fetch(session, Line, query.line_id).id)
    lines = standing_lines(session, filters, as_of)
    facts = Facts(session, as_of, list(lines), grading, intervals, whole_grid=not filters)
    assessments = select(Assessment.line_id, Assessment.id).filter_by(status="open")
    opened = dict(session.execute(assessments).all())
    found = [
        AssessmentCandidate(
            **lines[id],
            pylons=facts.tallies[id].pylons,
            ungraded_pylons=facts.tallies[id].pylons - facts.tallies[id].graded_pylons,
            mean_grade=facts.mean_grades[id],
            worst_grade=facts.worst_grade(id),
            reasons=reasons,
            open_assessment_id=opened.get(id),
        )
        for id, reasons in reasons_by_line(triggers, facts).items()
        if len(reasons) >= query.min_reasons
        and query.rule in (None, *(reason.rule for reason in reasons))
        and query.assessment_open in (None, id in opened)
    ]
    left = sorted((each for each in found if last is None or _order(each) > last), key=_order)
    shown = left[: query.limit]
    met = Counter(reason.rule for each in found for reason in each.reasons)
    return AssessmentCandidates(
        items=shown,
        next_cursor=write_cursor(_order(shown[-1])) if len(left) > len(shown) else None,
        as_of=as_of,
        total=len(found),
        lines_checked=len(lines),
        lines_by_rule={name: met[name] for name in names},
        parameters=[version, grading.version, intervals_version],
        warnings=[
            *grading.warnings,
            *misnamed(triggers, facts),
            *_gaps(triggers, facts),
            *uncounted_faults(triggers, facts),
        ],
    )


def _order(line: AssessmentCandidate) -> tuple[bool, int, float, UUID]:
    return line.worst_grade != 5, -len(line.reasons), -(line.mean_grade or 0), line.line_id


def _gaps(triggers: AssessmentTriggers, facts: Facts) -> Iterator[Notice]:
    if count := sum(not facts.tallies[id].grades for id in facts.line_ids):
        yield notice("ungraded_lines", count=count)
    if any(isinstance(rule, AgeRule) for rule in triggers.rules) and (
        count := sum(any(year is None for _, year in years) for years in facts.years.values())
    ):
        yield notice("age_unknown", count=count)
