"""Skråstadvarden from its trigger to its signed decision sheet, over HTTP."""

import pytest

from gridlife.server.examples import skrastadvarden, skrastadvarden_assessment
from tests.renewal.decision_sheet.sheets import Sheet, grade, poster, sign
from tests.support.http import finish, ok, problem, unique

pytestmark = pytest.mark.slow


def test_skrastadvarden_goes_through_every_step(api, client_for):
    planner, approver, reader = map(client_for, ("planner", "approver", "reader"))
    post = poster(planner)
    line_id = skrastadvarden.store(poster(api), unique("skrastadvarden"))

    [candidate] = ok(reader.get("/v1/assessment-candidates", params={"line_id": line_id}))["items"]
    assert "mean_grade" in {reason["type"] for reason in candidate["reasons"]}
    path = f"/v1/assessments/{post('/v1/assessments', {'line_id': line_id})['id']}"
    assert "survey" in problem(reader.get(f"{path}/report"), 409)["detail"]

    assert post(f"{path}/survey", {"as_of": skrastadvarden.AS_OF})["step"] == "risk"
    analysis = post("/v1/risk-analyses", skrastadvarden_assessment.risk_analysis(line_id))
    alternatives = skrastadvarden.stored_request(line_id)["alternatives"]
    risk = {"risk_analysis_id": analysis["id"], "alternatives": alternatives}
    assert post(f"{path}/risk", risk)["step"] == "cost"
    problem(planner.post(f"{path}/early-end"), 409)

    job = finish(api, post(f"{path}/cost", skrastadvarden_assessment.cost_step())["job"])
    result = ok(reader.get(f"/v1/jobs/{job['id']}/result"))
    totals = [alternative["expected"]["total"] for alternative in result["alternatives"]]
    assert totals == pytest.approx([1_356_250, 1_249_835, 1_128_318], rel=0.002)
    assert ok(reader.get(path))["recommendation"]["name"] == "renew"
    assert not Sheet(reader, path).lacks("Draft", "Recommended: “renew”.", "Signature Not signed")

    decision = sign(approver, path)
    order = ok(reader.get(f"/v1/work-orders/{decision['work_order_id']}"))
    assert order["estimated_cost"] == 1_350_000
    signed = f"/v1/decisions/{decision['id']}"
    english, norwegian = Sheet(reader, signed), Sheet(reader, signed, "nb")
    # Before: 0.30·3.5 + 0.10·2.95 + 0.35·3.15 + 0.15·2.85 + 0.10·2.95 = 3.17.
    # After: all is new but 18 foundations, of mean 2.55 with the two new: 0.9 + 0.255 = 1.155.
    assert not english.lacks(
        "Measures: “renew” is ordered.",
        "This follows the recommendation.",
        f"Signature {decision['signed_by']}",
        "Substation not in the register Feeder not in the register",
        "Skråstadvarden, 1.22 km, 22 kV, 20 pylons",
        "Built 1954",
        "16 March 2015",
        "3.17 → 1.1",
        "Red → Green",
        "Investment 1,350,000 NOK",
        "Expected saving 228,000 NOK",
        "“A pole or conductor falls near people” is red for safety.",
        "Pole 35% 0 2 14 3 1 0 3.15",
        "Each pylon's worst grade, to scale.",
        "After “repair”",
        "Inspection: never. Condition survey: every year.",
        "Ruled out by risk, whatever the cost: “Do nothing”.",
        "Saving with “renew”",
        "The risk matrices are an example",
        "Inspection, interval 5 years",
        decision["basis_sha256"],
        *skrastadvarden_assessment.risk_content()["factors"].values(),
    )
    assert not norwegian.lacks(
        "Tiltak: «renew» bestilles.",
        "Linjens karakter er 3,17; grensen er",
        "Det har lavest forventet kostnad, 1 128 3",
        "16. mars 2015",
        "Rød → Grønn",
        "Risikomatrisene er et eksempel",
    )
    assert "draft" not in english.text.lower()
    assert Sheet(reader, path).html == english.html

    ok(api.patch(f"/v1/lines/{line_id}", json={"name": "Renamed", "feeder": "Another"}))
    grade(api, decision["basis"]["pylons"][0]["id"], 5, "2016-05-01T12:00:00+02:00")
    ok(planner.patch(f"/v1/risk-analyses/{analysis['id']}", json={"content": {"factors": {}}}))
    assert Sheet(reader, signed).html == english.html
