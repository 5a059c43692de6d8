import json
from pathlib import Path

import pytest

from tests.support.contract import Contract

PUBLISHED = Path(__file__).parents[2] / "openapi" / "openapi.json"


@pytest.fixture(scope="session")
def contract():
    """As published. `gridlife openapi --check` makes sure that it is the service's."""
    return Contract(json.loads(PUBLISHED.read_text(encoding="utf-8")))
