"""The requests in docs/tutorials/tablet.md give the answers that it shows."""

import hashlib
import uuid
from datetime import UTC, datetime

from tests.support.grid import make_component, make_line, make_pylon
from tests.support.guides import DOCS, exchanges, play
from tests.support.http import ok

CHOSEN_BY_THE_DEVICE = ["OBSERVATION", "SECOND", "THIRD", "CORRECTION", "PHOTO", "DEVIATION"]


def test_the_guide_is_true(api, stack, inspector_key, jpeg):
    line = make_line(api)
    for sequence in (1, 2):
        make_component(api, make_pylon(api, line, sequence=sequence))
    assignment = {"kind": "survey", "line_ids": [line["id"]], "due_on": "2100-01-01"}
    ok(api.post("/v1/assignments", json=assignment | {"inspector": inspector_key["name"]}))
    tablet = stack.client(inspector_key["key"])
    now = datetime.now(UTC).isoformat()
    values = {name: str(uuid.uuid4()) for name in CHOSEN_BY_THE_DEVICE}
    values |= {"NOW": now, "SEEN_AT": now, "SHA256": hashlib.sha256(jpeg).hexdigest()}

    shown = exchanges((DOCS / "tutorials/tablet.md").read_text())
    assert len(shown) >= 12
    for exchange in shown:
        play(tablet, exchange, values, {"pole.jpg": jpeg})
