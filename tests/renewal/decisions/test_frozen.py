from hashlib import sha256

import pytest
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError

from gridlife.lifetimes.models.parameters import DEFAULT_MODELS
from tests.support.http import finish, ok, unique


@pytest.fixture(scope="module")
def decision(graded):
    return ok(graded(4, 2).assess().sign(), 201)


@pytest.mark.slow
@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE decisions SET alternative = 'rebuild' WHERE id = :id",
        "UPDATE decisions SET basis_json = '{}', basis_sha256 = encode(sha256('{}'), 'hex') "
        "WHERE id = :id",
        "DELETE FROM decisions WHERE id = :id",
        "TRUNCATE decisions CASCADE",
        "UPDATE job_data SET inputs = '{}' WHERE job_id = :job_id",
        "UPDATE job_data SET result = NULL WHERE job_id = :job_id",
        "DELETE FROM job_data WHERE job_id = :job_id",
        "UPDATE jobs SET seed = seed + 1 WHERE id = :job_id",
        "DELETE FROM jobs WHERE id = :job_id",
        "DELETE FROM assessments WHERE id = :assessment_id",
    ],
)
def test_the_database_refuses_to_change_a_decision_or_its_job(db, decision, statement):
    with pytest.raises(IntegrityError):
        db.execute(text(statement), decision)


def test_the_api_has_no_way_to_change_one(api, decision):
    for method in ("PATCH", "PUT", "DELETE"):
        assert api.request(method, f"/v1/decisions/{decision['id']}").status_code == 405


def test_the_digest_is_that_of_the_basis(api, decision):
    basis = api.get(f"/v1/decisions/{decision['id']}/basis")
    assert sha256(basis.content).hexdigest() == decision["basis_sha256"]
    assert basis.json() == decision["basis"]


@pytest.mark.slow
def test_it_reads_and_reruns_the_same_after_models_and_grades_have_changed(api, graded):
    name, models = unique("models"), DEFAULT_MODELS.model_dump(mode="json")
    chosen = {"seed": 7, "parameters": {"lifetime_models": {"name": name}}}
    ok(api.post("/v1/parameters/lifetime-models", json={"name": name, "content": models}))
    case = graded(4, 2, 3).rate().cost(**chosen)
    signed = ok(case.sign(), 201)
    figures = signed["basis"]["result"]

    for model in models["models"]:
        model["lifetime"] = {"family": "weibull", "shape": 3, "scale_years": 40}
    ok(api.post("/v1/parameters/lifetime-models", json={"name": name, "content": models}))
    case.regrade(1, 5)
    ok(api.patch(f"/v1/lines/{case.line['id']}", json={"name": "Renamed", "length_km": 9}))

    assert ok(api.get(f"/v1/decisions/{signed['id']}")) == signed
    assert {"kind": "lifetime-models", "name": name, "version": 1} in signed["basis"]["parameters"]
    rerun = finish(api, ok(api.post(f"/v1/jobs/{signed['job_id']}/rerun"), 202))
    assert ok(api.get(f"/v1/jobs/{rerun['id']}/result")) == figures

    anew = ok(api.get(f"{case.rate().cost(**chosen).url}/basis"))["result"]
    was, now = (result["alternatives"][0]["expected"] for result in (figures, anew))
    assert now["interruptions"] > was["interruptions"]
