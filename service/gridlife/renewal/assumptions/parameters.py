"""The parameter kind, and the examples that hold until a company has given its own figures."""

from gridlife.core.parameters.store import ParameterKind
from gridlife.renewal.assumptions.schemas import (
    AssumedEconomics,
    AssumedHarm,
    AssumedOperation,
    CompanyAssumptions,
)

EXAMPLES = CompanyAssumptions(
    examples=True,
    economics=AssumedEconomics(
        horizon_years=30,
        discount_rate=0.045,
        inflation=0,
        load_growth=0,
        currency="NOK",
        energy_price_per_kwh=0.5,
        repair_cost_per_hour=2500,
        inspection_cost_per_km=1300,
        survey_cost_per_km=2600,
        unplanned_cost_factor=1.5,
    ),
    operation=AssumedOperation(
        energy_loss_kwh=0,
        interruption_cost_per_hour=10_000,
        upstream_cost_per_hour=0,
        switching_minutes=60,
        inspection_interval_years=1,
        survey_interval_years=10,
        safety=AssumedHarm(probability=0, value=0),
        environment=AssumedHarm(probability=0, value=0),
    ),
)

ASSUMPTIONS = ParameterKind(
    name="assumptions",
    summary="The company's rates, prices and intervals, which requests need not repeat",
    content=CompanyAssumptions,
    shipped={"default": EXAMPLES},
)
