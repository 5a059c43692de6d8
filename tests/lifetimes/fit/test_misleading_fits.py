"""Fits whose figures look right but are not, and one that looks wrong but is right."""

import math

import pytest

from tests.lifetimes.fit.fits import codes, fit, synthetic
from tests.support.grid import make_line
from tests.support.http import finish, ok, problem, unique

PUBLISH = "/v1/lifetime-fit-publications"
POLE = {"kind": "pole", "material": "creosote"}


def run(api, path, **request):
    job = finish(api, ok(api.post(f"/v1/{path}", **request), 202))
    assert job["status"] == "succeeded", job
    return job["id"], ok(api.get(f"/v1/jobs/{job['id']}/result"))


def logged_line(api, failures=60):
    """200 synthetic poles, with wear faults spread evenly over 2010 to 2019."""
    tag = unique("line")
    line = make_line(api, external_id=tag)
    poles = [f"{tag},{n},{tag}-{n},pole,creosote,{1930 + n // 4}" for n in range(200)]
    heading = "line,pylon,component,kind,material,installed_year"
    run(api, "imports/register", content="\n".join([heading, *poles]))
    faults = [
        f"{tag}-{n},{2010 + n % 10}-{1 + n // 10 * 2:02}-15,{tag}-{n * n // 30 + n},RÅTE"
        for n in range(failures)
    ]
    if faults:
        run(api, "imports/faults", content="\n".join(["id,Dato,component,Årsak", *faults]))
    window = {"observed_from_date": "2010-01-01", "observed_to_date": "2019-12-31"}
    return POLE | window | {"line_ids": [line["id"]]}


def published(api, **request):
    """The warnings that had to be accepted, and whether the model counts as calibrated."""
    body = {"job_id": fit(api, **request)[0], "name": unique("set")}
    answer, grave = api.post(PUBLISH, json=body), []
    if answer.status_code == 409:
        grave = [c["message"] for c in problem(answer, 409, "warnings_not_accepted")["errors"]]
        answer = api.post(PUBLISH, json=body | {"accept_warnings": grave})
    return grave, ok(answer)["model"]["outage_share_calibrated"]


@pytest.mark.slow
def test_the_log_must_cover_both_ends_of_the_window(api):
    population = logged_line(api)
    grave, calibrated = published(api, population=population)
    assert calibrated
    assert "log_shorter_than_period" not in grave
    for window in ({"observed_from_date": "1980-01-01"}, {"observed_to_date": None}):
        grave, calibrated = published(api, population=population | window)
        assert "log_shorter_than_period" in grave
        assert not calibrated


def test_an_empty_log_is_no_evidence_of_long_life(api):
    assert "log_empty" in published(api, population=logged_line(api, 0), prior={})[0]


@pytest.mark.slow
def test_unclassified_faults_are_grave_above_a_tenth_of_the_failures(api):
    population = logged_line(api)
    place = {"occurred_at": "2015-01-01T00:00:00Z", "line_id": population["line_ids"][0]}
    for _ in range(6):
        ok(api.post("/v1/faults", json=place | {"cause_class": "wear"}), 201)
    grave, calibrated = published(api, population=population)
    assert ("unclassified_faults" in grave, calibrated) == (False, True)
    ok(api.post("/v1/faults", json=place | {"cause_class": "unknown", "kind": "pole"}), 201)
    grave, calibrated = published(api, population=population)
    assert ("unclassified_faults" in grave, calibrated) == (True, False)


@pytest.mark.slow
@pytest.mark.parametrize(("meaning", "scale"), [("outages", 200), ("wear_outs", 40)])
def test_analyses_are_told_what_a_published_curve_rests_on(api, meaning, scale):
    records, name = synthetic(3000, scale=scale), unique("set")
    job, _ = fit(api, records=records)
    body = POLE | {"job_id": job, "name": name, "failures_are": meaning}
    model = ok(api.post(PUBLISH, json=body))["model"]
    assert (model["failures_are"], model["fit_job_id"]) == (meaning, job)
    assert model["oldest_observed_years"] == max(records["age_years"])

    chosen = {"parameters": {"lifetime_models": {"name": name}}}
    asset = POLE | {"preventive_cost": 1, "failure_cost": 3}
    fleet = {"assets": [asset], "discount_rate": 0.04}
    study = {
        "line": {"length_km": 1, "components": [POLE | {"age_years": 30, "grade": 4}]},
        "economics": {
            "horizon_years": 10,
            "discount_rate": 0.05,
            "inflation": 0.02,
            "load_growth": 0.01,
            "energy_price_per_kwh": 0.5,
            "repair_cost_per_hour": 1000,
            "material_cost_per_failure": 15000,
            "inspection_cost_per_km": 1300,
            "survey_cost_per_km": 2600,
        },
        "operation": {
            "energy_loss_kwh": 921,
            "interruption_cost_per_hour": 505,
            "upstream_cost_per_hour": 41500,
            "switching_minutes": 60,
            "inspection_interval_years": 1,
            "survey_interval_years": 5,
        },
        "alternatives": [
            {"name": "a", "investment": 1, "economic_life_years": 35, "replace": [{"kind": "pole"}]}
        ],
        "iterations": 500,
    }
    for path, request, code in (
        ("replacement-age", fleet, "lifetimes_of_outages"),
        ("cost-benefit", study, "lifetime_of_outages"),
    ):
        job, result = run(api, f"analyses/{path}", json=request | chosen)
        both = {code, "age_beyond_records"}
        assert both & codes(result) == (both if meaning == "outages" else set())
        page = api.get(f"/v1/jobs/{job}/report?lang=nb").text
        assert ("tilpasset avbrudd" in page) == (meaning == "outages")


def inspected_once(failed):
    """A thousand units each at the ages of 20, 40 and 60, of which so many had failed."""
    return {
        "age_years": [20, 20, 40, 40, 60, 60],
        "failed": [True, False] * 3,
        "last_working_age_years": [0, None] * 3,
        "count": [n for each in failed for n in (each, 1000 - each)],
    }


def test_wide_spans_do_not_make_a_right_curve_a_poor_fit(api):
    failed = [round(-1000 * math.expm1(-((age / 80) ** 4))) for age in (20, 40, 60)]
    job, result = fit(api, records=inspected_once(failed))
    assert result["parameters"] == pytest.approx({"shape": 4, "scale": 80}, rel=0.01)
    bands = result["failures_by_age"]
    assert sum(band["failures"] for band in bands) == pytest.approx(sum(failed))
    assert [b["failures"] for b in bands] == pytest.approx([b["expected"] for b in bands], abs=0.5)
    assert "kaplan_meier_approximate" in codes(result)
    assert "The steps are approximate" in api.get(f"/v1/jobs/{job}/report?lang=en").text
    body = POLE | {"job_id": job, "name": unique("set"), "failures_are": "wear_outs"}
    assert "poor_fit" not in codes(ok(api.post(PUBLISH, json=body)))


def test_wide_spans_still_show_a_wrong_curve(api):
    assert "poor_fit" in codes(fit(api, records=inspected_once([200, 210, 950]))[1])
