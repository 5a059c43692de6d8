from gridlife.kit.roles import READERS
from gridlife.kit.routing import Db, Routes
from gridlife.lifetimes.models import experts, residual
from gridlife.lifetimes.models.experts import ExpertLifetime, ExpertLifetimeRequest
from gridlife.lifetimes.models.residual_schemas import ResidualLifeRequest, ResidualLifeResult

routes = Routes("Calculations")


@routes.post("/calculations/residual-life", READERS)
def calculate_residual_life(body: ResidualLifeRequest, db: Db) -> ResidualLifeResult:
    """A component's remaining life and yearly probability of failure, by any lifetime."""
    return residual.calculate(db, body)


@routes.post("/calculations/expert-lifetime", READERS)
def calculate_expert_lifetime(body: ExpertLifetimeRequest) -> ExpertLifetime:
    """A lifetime from experts' shortest, normal and longest lives."""
    return experts.calculate(body)
