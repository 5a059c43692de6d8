from gridlife.kit.roles import READERS
from gridlife.kit.routing import Routes
from gridlife.renewal.consequences import alarp, trees
from gridlife.renewal.consequences.schemas import AlarpRequest, AlarpResult, EventTree, PricedTree

routes = Routes("Calculations")


@routes.post("/calculations/event-tree", READERS)
def calculate_event_tree(body: EventTree) -> PricedTree:
    """Price what a failure may do to people and the environment, for a cost-benefit request."""
    return trees.price(body)


@routes.post("/calculations/alarp", READERS)
def calculate_alarp(body: AlarpRequest) -> AlarpResult:
    """Whether a measure's cost is in reasonable proportion to the risk that it removes."""
    return alarp.calculate(body)
