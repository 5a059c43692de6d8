import pytest

from gridlife.renewal.cost_benefit import run
from gridlife.renewal.cost_benefit.gather import gather
from gridlife.renewal.cost_benefit.request import CostBenefitRequest
from gridlife.server.examples import skrastadvarden


@pytest.fixture
def body():
    """The Skråstadvarden request with the standard method, for a test to change."""
    return skrastadvarden.request() | {"method": "standard"}


@pytest.fixture
def freeze(db):
    return lambda body: gather(db, CostBenefitRequest.model_validate(body)).inputs


@pytest.fixture
def analyse(freeze):
    """Gathers and runs in this process: for tests of the figures that need many runs."""
    return lambda body: run.run(freeze(body), lambda done: None)
