"""Each file in stored/ is the basis of a synthetic line as some release wrote it.

Signed decisions hold such JSON for good. Add a file when `Basis` grows, and never change one.
"""

import json
from pathlib import Path

from gridlife.renewal.assessments.basis import Basis


def test_every_stored_basis_loads_whole():
    paths = list((Path(__file__).parent / "stored").glob("*.json"))
    assert paths
    for path in paths:
        text = path.read_text(encoding="utf-8")
        loaded = Basis.model_validate_json(text)
        assert loaded.model_dump(mode="json", exclude_unset=True) == json.loads(text)
