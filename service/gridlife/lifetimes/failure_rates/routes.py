from gridlife.kit.roles import READERS
from gridlife.kit.routing import Db, Routes
from gridlife.lifetimes.failure_rates import rates, spares
from gridlife.lifetimes.failure_rates.schemas import (
    FailureRateRequest,
    FailureRateResult,
    OredaRequest,
    OredaResult,
    SpareStockRequest,
    SpareStockResult,
)

routes = Routes("Calculations")


@routes.post("/calculations/failure-rate", READERS)
def calculate_failure_rate(body: FailureRateRequest, db: Db) -> FailureRateResult:
    """Failures per unit and year with an interval, from your figures or from the stored log."""
    return rates.failure_rate(db, body)


@routes.post("/calculations/oreda-failure-rate", READERS)
def calculate_oreda_failure_rate(body: OredaRequest, db: Db) -> OredaResult:
    """The mean rate of samples that may truly differ, and how widely they do."""
    return rates.oreda_rate(db, body)


@routes.post("/calculations/spare-stock", READERS)
def calculate_spare_stock(body: SpareStockRequest, db: Db) -> SpareStockResult:
    """How many spares last through a lead time, for independent faults and for storms."""
    return spares.spare_stock(db, body)
