import pytest

from tests.reliability.studies.networks import publish


@pytest.fixture(scope="module")
def rates(api):
    return publish(api)
