"""Holding lines against a set of trigger rules."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import by_code, materials_by_kind
from gridlife.assets.catalogue.tables import Kind
from gridlife.assets.condition.tally import Grading
from gridlife.core.parameters.store import load
from gridlife.kit.schemas import Notice
from gridlife.maintenance.assignments.intervals import INTERVALS
from gridlife.renewal.triggers.checks import check
from gridlife.renewal.triggers.facts import Facts
from gridlife.renewal.triggers.notices import notice
from gridlife.renewal.triggers.schemas import CandidateReason
from gridlife.renewal.triggers.triggers import (
    TRIGGERS,
    AgeRule,
    AssessmentTriggers,
    GradeCountRule,
    UnwantedRule,
    WearFaultsRule,
)


def reasons_by_line(
    triggers: AssessmentTriggers, facts: Facts
) -> dict[UUID, list[CandidateReason]]:
    """The lines that meet any rule, with their reasons in the order of the rules."""
    found = defaultdict(list)
    for rule in triggers.rules:
        for line_id, reason in check(rule, facts):
            found[line_id].append(reason)
    return dict(found)


def reasons_for(
    session: Session, line_id: UUID, as_of: date, triggers: AssessmentTriggers | None = None
) -> list[CandidateReason]:
    """The rules that one line meets; those of the latest `default` set unless others are given."""
    facts = Facts(session, as_of, [line_id], Grading.load(session), load(session, INTERVALS)[0])
    return reasons_by_line(triggers or load(session, TRIGGERS)[0], facts).get(line_id, [])


def misnamed(triggers: AssessmentTriggers, facts: Facts) -> Iterator[Notice]:
    """A misspelt name would match nothing, unnoticed."""
    kinds, materials = by_code(facts.session, Kind), materials_by_kind(facts.session)
    for rule in triggers.rules:
        match rule:
            case GradeCountRule():
                unknown = [code for code in rule.checkpoints if code not in facts.grading.kinds]
            case AgeRule() | WearFaultsRule():
                unknown = [code for code in rule.kinds if code not in kinds]
            case UnwantedRule():
                unknown = [
                    f"{each.kind} of {each.material}"
                    for each in rule.materials
                    if each.material not in materials.get(each.kind, ())
                ]
            case _:
                continue
        if names := ", ".join(unknown):
            yield notice("unknown_names_in_rule", rule=rule.name, names=names)
