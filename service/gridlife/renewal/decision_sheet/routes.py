from uuid import UUID

from fastapi import Response
from fastapi.responses import HTMLResponse
from sqlalchemy import select

from gridlife.kit.locale import Language
from gridlife.kit.responses import report_page
from gridlife.kit.roles import READERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.tables import fetch
from gridlife.renewal.assessments.basis import basis_of, outdated_by
from gridlife.renewal.assessments.progress import require_open
from gridlife.renewal.assessments.tables import Assessment
from gridlife.renewal.decision_sheet.sheet import draft_sheet, signed_sheet
from gridlife.renewal.decisions import store
from gridlife.renewal.decisions.tables import Decision

routes = Routes("Decisions")


@routes.get("/decisions/{id}/report", READERS, response_class=HTMLResponse)
def get_decision_report(id: UUID, db: Db, lang: Language = "en") -> Response:
    """The decision sheet: one self-contained, printable page, made from what was frozen."""
    return report_page(signed_sheet(store.read(db, id), lang))


@routes.get("/assessments/{id}/report", READERS, response_class=HTMLResponse)
def get_assessment_report(id: UUID, db: Db, lang: Language = "en") -> Response:
    """The decision sheet, as a draft until it is signed. 409 until the step is `decision`."""
    assessment = fetch(db, Assessment, id)
    latest = select(Decision).filter_by(assessment_id=id).order_by(Decision.signed_at.desc())
    if signed := db.scalars(latest.limit(1)).first():
        return report_page(signed_sheet(store.to_schema(signed), lang))
    require_open(assessment)
    return report_page(draft_sheet(basis_of(db, assessment), outdated_by(db, assessment), lang))
