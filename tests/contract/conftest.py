import json

import pytest

from tests.support.contract import Contract
from tests.support.paths import ROOT

PUBLISHED = ROOT / "openapi" / "openapi.json"


@pytest.fixture(scope="session")
def contract():
    """As published. `gridlife openapi --check` makes sure that it is the service's."""
    return Contract(json.loads(PUBLISHED.read_text(encoding="utf-8")))
