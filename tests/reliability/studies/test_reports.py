import io
import json

import openpyxl
import pytest

from gridlife.reliability.studies.analysis import CALIBRATION, SCENARIOS, SENSITIVITY
from tests.support.http import finish, ok


@pytest.mark.parametrize("kind", [CALIBRATION, SENSITIVITY, SCENARIOS], ids=lambda kind: kind.name)
def test_the_example_has_a_report_with_a_chart_and_a_workbook(api, kind, tmp_path):
    [example] = kind.request.model_config["json_schema_extra"]["examples"]
    body = json.loads(json.dumps(example).replace("North", "<i>N").replace("Recloser", "<i>R"))
    job = finish(api, ok(api.post(f"/v1/analyses/{kind.name}", json=body), 202))
    assert job["status"] == "succeeded", job
    for lang, word in (("en", "Assumptions"), ("nb", "Forutsetninger")):
        page = api.get(f"/v1/jobs/{job['id']}/report", params={"lang": lang}).text
        (tmp_path / f"{kind.name}-{lang}.html").write_text(page, encoding="utf-8")
        assert word in page
        assert "<figure" in page
        assert "<i>" not in page
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"/v1/jobs/{job['id']}/result.xlsx").content))
    result = ok(api.get(f"/v1/jobs/{job['id']}/result"))
    header, first, *_ = book["Indices"].values
    start = result.get("before") or result["base"]
    assert first[header.index("saidi_hours")] == pytest.approx(start["saidi_hours"])
