import re
import uuid

import pytest

from tests.support.http import ok

pytestmark = pytest.mark.slow

FIELD_WORK = {
    "get_identity",
    *("list_assignments", "get_assignment", "get_assignment_progress", "download_assignment"),
    *("record_visits", "complete_assignment"),
    *("list_kinds", "get_kind", "list_materials", "get_material"),
    *("list_checkpoints", "get_checkpoint", "list_grade_scales", "get_grade_scale"),
    *("list_transformer_terms", "get_transformer_term"),
    *("list_checklists", "get_current_checklist", "get_checklist"),
    *("upload_observations", "upload_photo", "check_photos", "raise_deviation", "list_open_work"),
}
NEED_NO_KEY = {"get_liveness", "get_readiness", "get_metrics"}


def test_an_inspectors_key_opens_field_work_and_nothing_else(api, stack, inspector_key):
    tablet = stack.client(inspector_key["key"])
    opened, promised = set(), set()
    for path, operations in ok(api.get("/openapi.json"))["paths"].items():
        address = re.sub(r"\{\w+\}", str(uuid.uuid4()), path)
        for method, operation in operations.items():
            name = operation["operationId"]
            status = tablet.request(method, address).status_code
            assert status in {200, 403, 404, 422}, name
            if status != 403:
                opened.add(name)
            if "inspector" in operation.get("x-roles", []):
                promised.add(name)
    assert opened == FIELD_WORK | NEED_NO_KEY
    assert promised == FIELD_WORK
