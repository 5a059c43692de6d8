from gridlife.kit.roles import READERS
from gridlife.kit.routing import Routes
from gridlife.lifetimes.replacement_age.optimum import for_one_asset
from gridlife.lifetimes.replacement_age.schemas import ReplacementAge, ReplacementAgeRequest

routes = Routes("Calculations")


@routes.post("/calculations/replacement-age", READERS)
def calculate_replacement_age(body: ReplacementAgeRequest) -> ReplacementAge:
    """The cheapest age at which to replace an asset, or that it should run to failure."""
    return for_one_asset(body)
