import json
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def cases():
    """The worked examples of Solli (2012), by id. Money is in thousands of kroner.

    `published` is the printed figure. `recomputed` follows the study's rule, with its rounded
    factors, and `recomputed_exact_convention` the unrounded rule; neither comes from Gridlife.
    """
    listed = json.loads(Path(__file__).with_name("cases.json").read_text(encoding="utf-8"))
    return {case["id"]: case for case in listed}
