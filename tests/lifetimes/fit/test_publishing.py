from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.lifetimes.fit.fits import codes, fit, synthetic
from tests.support.http import ok, problem, unique

SETS = "/v1/parameters/lifetime-models"


@pytest.fixture(scope="module")
def fitted(api):
    return fit(api, records=synthetic())


def publish(api, job, **fields):
    body = {
        "job_id": job,
        "name": unique("set"),
        "kind": "pole",
        "material": "salt",
        "failures_are": "outages",
    }
    return api.post("/v1/lifetime-fit-publications", json=body | fields)


def test_the_model_carries_curve_uncertainty_and_origin(api, fitted):
    job, result = fitted
    name = ok(publish(api, job), 201)["parameters"]["name"]
    stored, default = ok(api.get(f"{SETS}/{name}")), ok(api.get(f"{SETS}/default"))
    [model] = [m for m in stored["content"]["models"] if m not in default["content"]["models"]]
    assert len(stored["content"]["models"]) == len(default["content"]["models"])
    assert (model["basis"], model["lifetime"]) == ("fitted", result["lifetime"])
    assert (model["outage_share"], model["outage_share_calibrated"]) == (1, True)
    shape = result["intervals"]["shape"]
    variance = (shape["standard_error"] / shape["estimate"]) ** 2
    assert model["uncertainty"]["log_covariance"][0][0] == pytest.approx(variance)
    assert job in stored["description"]


def test_an_old_outage_share_is_not_kept_for_a_new_curve(api, fitted):
    name = unique("set")
    ok(publish(api, fitted[0], name=name, failures_are="wear_outs", outage_share=0.01))
    again = ok(publish(api, fitted[0], name=name, failures_are="wear_outs"))
    assert (again["replaced"]["outage_share"], again["model"]["outage_share"]) == (0.01, 1)
    assert "outage_share_assumed" in codes(again)


def test_concurrent_publications_lose_nothing(api, fitted):
    name = unique("set")
    models = ok(api.get(f"{SETS}/default"))["content"]["models"][:8]

    def one(model):
        return ok(
            publish(api, fitted[0], name=name, kind=model["kind"], material=model["material"])
        )

    with ThreadPoolExecutor(8) as pool:
        assert sorted(p["parameters"]["version"] for p in pool.map(one, models)) == [*range(1, 9)]
    latest = ok(api.get(f"{SETS}/{name}"))["content"]["models"]
    assert sum(model["basis"] == "fitted" for model in latest) == 8


@pytest.mark.parametrize("family", ["gamma", "herz"])
def test_other_families_are_published(api, family):
    job, result = fit(api, records=synthetic(), family=family, compare_families=False)
    model = ok(publish(api, job, accept_warnings=["poor_fit"]))["model"]
    assert (model["lifetime"]["family"], model["uncertainty"]) == (family, result["uncertainty"])
    first, offset = (
        (result["intervals"]["a"], 1) if family == "herz" else (result["intervals"]["shape"], 0)
    )
    variance = (first["standard_error"] / (offset + first["estimate"])) ** 2
    assert model["uncertainty"]["log_covariance"][0][0] == pytest.approx(variance)


def test_refusals(api, client_for, fitted):
    job = fitted[0]
    assert "failures_are" in problem(publish(api, job, failures_are=None), 422)["detail"]
    assert "must be 1" in problem(publish(api, job, outage_share=0.1), 422)["detail"]
    problem(publish(api, job, material="oak"), 422, "unknown_material")
    problem(publish(client_for("integration"), job), 403)
    unusable, _ = fit(api, records={"age_years": [5], "failed": [False]})
    problem(publish(api, unusable), 409, "no_usable_fit")
