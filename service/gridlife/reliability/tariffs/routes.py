from gridlife.kit.roles import READERS
from gridlife.kit.routing import Db, Routes
from gridlife.reliability.tariffs.calculation import calculate
from gridlife.reliability.tariffs.request import InterruptionCost, InterruptionCostRequest

routes = Routes("Calculations")


@routes.post("/calculations/interruption-cost", READERS)
def calculate_interruption_cost(body: InterruptionCostRequest, db: Db) -> InterruptionCost:
    """What an interruption costs under a tariff, and what the customers are paid for it."""
    return calculate(db, body)
