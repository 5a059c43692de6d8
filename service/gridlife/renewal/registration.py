"""What the renewal domain adds to the service."""

from gridlife.core.registration import Registration
from gridlife.renewal.assessments.limits import ASSESSMENT_LIMITS
from gridlife.renewal.assessments.routes import routes as assessments_routes
from gridlife.renewal.assumptions.parameters import ASSUMPTIONS
from gridlife.renewal.consequences.routes import routes as consequences_routes
from gridlife.renewal.cost_benefit.analysis import COST_BENEFIT
from gridlife.renewal.decision_sheet.routes import routes as decision_sheet_routes
from gridlife.renewal.decisions.routes import routes as decisions_routes
from gridlife.renewal.decisions.signing import DECISION_EVENTS
from gridlife.renewal.proposals.routes import routes as proposals_routes
from gridlife.renewal.proposals.unit_costs import UNIT_COSTS
from gridlife.renewal.rcm.routes import routes as rcm_routes
from gridlife.renewal.risk.matrices import RISK_MATRICES
from gridlife.renewal.risk.routes import routes as risk_routes
from gridlife.renewal.screening.analysis import GRID_SCREENING
from gridlife.renewal.triggers.routes import routes as triggers_routes
from gridlife.renewal.triggers.triggers import TRIGGERS

REGISTRATION = Registration(
    routes=[
        proposals_routes,
        risk_routes,
        rcm_routes,
        consequences_routes,
        triggers_routes,
        assessments_routes,
        decisions_routes,
        decision_sheet_routes,
    ],
    jobs=[COST_BENEFIT, GRID_SCREENING],
    parameters=[UNIT_COSTS, RISK_MATRICES, TRIGGERS, ASSESSMENT_LIMITS, ASSUMPTIONS],
    events=[*DECISION_EVENTS],
)
