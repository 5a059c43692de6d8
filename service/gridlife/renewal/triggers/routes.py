from typing import Annotated

from fastapi import Query

from gridlife.kit.roles import READERS
from gridlife.kit.routing import Db, Routes
from gridlife.renewal.triggers.listing import list_candidates
from gridlife.renewal.triggers.schemas import AssessmentCandidates, CandidateQuery

routes = Routes("Assessments")


@routes.get("/assessment-candidates", READERS)
def list_assessment_candidates(
    query: Annotated[CandidateQuery, Query()], db: Db
) -> AssessmentCandidates:
    """Lines that meet a trigger rule, with each reason: grade 5 first, then by most reasons."""
    return list_candidates(db, query)
