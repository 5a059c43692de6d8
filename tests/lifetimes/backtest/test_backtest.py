"""The back-test against hand calculations and a synthetic fleet with a known outage share."""

import io
from collections import Counter
from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest
from scipy.stats import gamma

from gridlife.lifetimes.models.parameters import DEFAULT_MODELS
from gridlife.server.examples import skrastadvarden
from tests.support.grid import make_component, make_line, make_pylon
from tests.support.http import finish, ok, problem, run_analysis, unique

NAME = "lifetime-backtest"
PERIOD = {"from_date": "2000-01-01", "to_date": "2009-12-31"}
WEIBULL = {"family": "weibull", "shape": 2, "scale_years": 100}
MODELS = {
    "models": [{"kind": "pole", "material": m, "lifetime": WEIBULL} for m in ("creosote", "salt")]
}


def poles(count=1000, material="creosote", installed_year=1960):
    """From age 40 to 50 each has a hazard of 0.5² − 0.4² = 0.09."""
    return {"kind": "pole", "material": material, "installed_year": installed_year, "count": count}


def faults(count, material="creosote", year=2005):
    return {"kind": "pole", "material": material, "year": year, "count": count}


def inline(components, wear_faults):
    return PERIOD | {
        "components": components,
        "wear_faults": wear_faults,
        "lifetime_models": MODELS,
    }


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def finished(api, body):
    return finish(api, ok(api.post(f"/v1/analyses/{NAME}", json=body), 202))


def publish(api, job, name, *accepted):
    body = {"job_id": job["id"], "name": name, "accept_warnings": accepted}
    return api.post("/v1/lifetime-backtest-publications", json=body)


def test_share_and_interval_by_hand(api):
    result = run_analysis(api, NAME, inline([poles()], [faults(6)]))
    (row,) = result["kinds"][0]["materials"]
    assert (row["predicted_wear_outs"], row["component_years"]) == pytest.approx((90, 10_000))
    assert row["years"][0]["predicted_wear_outs"] == pytest.approx(1000 * (0.41**2 - 0.4**2))
    assert row["outage_share"]["value"] == pytest.approx(6 / 90)
    assert row["outage_share"]["interval"] == pytest.approx(
        {"low": 5.226 / 180, "high": 23.685 / 180}, rel=1e-4
    )
    assert "model_disagrees_with_log" in codes(result)


@pytest.mark.parametrize(
    ("count", "logged", "agreement", "status", "value"),
    [
        (1000, 29, "model_too_high", "estimated", 29 / 90),
        (1000, 31, "within_factor_3", "estimated", 31 / 90),
        (1000, 95, "within_factor_3", "estimated", 1),
        (1000, 300, "model_too_low", "above_one", 1),
        (1000, 0, "model_too_high", "upper_bound", np.log(20) / 90),
        (2, 0, "undecided", "too_little_data", None),
    ],
)
def test_verdicts(api, count, logged, agreement, status, value):
    result = run_analysis(api, NAME, inline([poles(count)], [faults(logged)]))
    (row,) = result["kinds"][0]["materials"]
    assert (row["agreement"], row["outage_share"]["status"]) == (agreement, status)
    assert row["outage_share"]["value"] == pytest.approx(value)
    assert ("model_disagrees_with_log" in codes(result)) == agreement.startswith("model")
    assert ("outage_share_above_one" in codes(result)) == (status == "above_one")


def test_faults_without_material_are_set_against_the_whole_kind(api):
    fleet = [poles(), poles(material="salt"), poles(500, "steel"), poles(500, installed_year=None)]
    result = run_analysis(api, NAME, inline(fleet, [faults(7), faults(20, None)]))
    (kind,) = result["kinds"]
    assert kind["predicted_wear_outs"] == pytest.approx(270)
    assert [row["outage_share"]["value"] for row in kind["materials"]] == pytest.approx([0.1, 0.1])
    assert {"materials_pooled", "mean_rate_assumed"} <= codes(result)


def test_recovers_the_share_of_a_synthetic_gamma_fleet(api):
    rng, fleet, logged = np.random.default_rng(6), Counter(), Counter()
    for _ in range(20_000):
        start = date(1960, 1, 1)
        while start.year < 2010:
            end = start + timedelta(days=round(365.25 * rng.gamma(4, 12)))
            if end.year >= 2000:
                fleet[start.isoformat(), end.isoformat() if end.year < 2010 else None] += 1
            if 2000 <= end.year < 2010:
                logged[end.year] += int(rng.random() < 0.3)
            start = end
    rows = [
        poles(n, installed_year=None) | {"installed_on": a, "retired_on": b}
        for (a, b), n in fleet.items()
    ]

    lifetime = {"family": "gamma", "mean_years": 48, "p10_years": gamma.ppf(0.1, 4, scale=12)}
    body = inline(rows, [faults(n, year=year) for year, n in logged.items()])
    body["lifetime_models"] = {"models": [MODELS["models"][0] | {"lifetime": lifetime}]}
    (kind,) = run_analysis(api, NAME, body | {"confidence": 0.99})["kinds"]
    assert (
        kind["outage_share"]["interval"]["low"]
        < 0.3
        < kind["outage_share"]["interval"]["high"]
        < 0.35
    )


def test_the_register_s_history_is_used(api):
    line = make_line(api)
    old = make_component(api, make_pylon(api, line))
    make_component(api, make_pylon(api, line, installed_year=1960), installed_year=None)
    fault = {"component_id": old["id"], "occurred_at": "2004-12-30T12:00:00Z"}
    for cause in ("ALDRING", "VIND"):
        ok(api.post("/v1/faults", json=fault | {"cause": cause}))
    change = {"replaced_at": "2005-01-01T00:00:00+01:00", "material": "salt"}
    ok(api.post(f"/v1/components/{old['id']}/replace", json=change))
    result = run_analysis(api, NAME, PERIOD | {"line_ids": [line["id"]], "lifetime_models": MODELS})
    creosote, salt = result["kinds"][0]["materials"]
    assert creosote["predicted_wear_outs"] == pytest.approx(0.45**2 - 0.4**2 + 0.09)
    assert salt["predicted_wear_outs"] == pytest.approx(0.05**2)
    assert [year["logged_faults"] for year in creosote["years"]] == [0] * 4 + [1] + [0] * 5
    assert "age_borrowed" in codes(result)
    assert "no_retirements" not in codes(result)


def test_published_shares_end_the_cost_benefit_warning(api, client_for):
    materials, name = [(m.kind, m.material) for m in DEFAULT_MODELS.models], unique("calibrated")
    body = PERIOD | {
        "components": [poles(9000, material) | {"kind": kind} for kind, material in materials],
        "wear_faults": [
            faults(2, None, y) | {"kind": k}
            for k in skrastadvarden.MATERIALS
            for y in (2001, 2004, 2008)
        ],
    }
    job = finished(api, body)
    problem(publish(client_for("reader"), job, name), 403)
    published = ok(publish(api, job, name), 201)
    assert (published["parameters"]["version"], len(published["models"])) == (1, len(materials))

    chosen = {"parameters": {"lifetime_models": {"name": name}}}
    again = run_analysis(api, NAME, body | chosen)
    assert [kind["predicted_faults"] for kind in again["kinds"]] == pytest.approx([6] * 4)
    request = skrastadvarden.request() | {"method": "standard", "iterations": 200}
    assert "outage_share_uncalibrated" in codes(run_analysis(api, "cost-benefit", request))
    assert "outage_share_uncalibrated" not in codes(
        run_analysis(api, "cost-benefit", request | chosen)
    )

    for lang, words in (("en", "more than a factor of three"), ("nb", "alle materialer får samme")):
        page = api.get(f"/v1/jobs/{job['id']}/report", params={"lang": lang}).text
        assert words in page
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"/v1/jobs/{job['id']}/result.xlsx").content))
    assert sum(row[-1] for row in list(book["Years"].values)[1:]) == 24

    other_curve = finished(api, inline([poles()], [faults(6)]))
    problem(publish(api, other_curve, name), 409, "lifetime_changed")


@pytest.mark.parametrize("logged", [0, 50])
def test_nothing_is_published_without_a_usable_share(api, logged):
    job = finished(api, inline([poles(2)], [faults(logged)]))
    problem(publish(api, job, unique("thin")), 409, "nothing_to_publish")


@pytest.mark.parametrize("log", ["inline", "log_empty", "log_shorter_than_period"])
def test_a_missing_log_is_refused_and_never_calibrates(api, log):
    body, code = inline([poles()], []), "log_empty"
    if log != "inline":
        line, code = make_line(api), log
        pole = make_component(api, make_pylon(api, line))
        steep = {"models": [MODELS["models"][0] | {"lifetime": WEIBULL | {"scale_years": 5}}]}
        body = PERIOD | {"line_ids": [line["id"]], "lifetime_models": steep}
    if log == "log_shorter_than_period":
        fault = {"component_id": pole["id"], "occurred_at": "2009-06-01T12:00:00Z"}
        ok(api.post("/v1/faults", json=fault | {"cause": "ALDRING"}))
    job, name = finished(api, body), unique("short")
    refused = problem(publish(api, job, name), 409, "warnings_not_accepted")
    grave = [error["message"] for error in refused["errors"]]
    assert code in grave
    published = ok(publish(api, job, name, *grave), 201)
    assert published["parameters"]["version"] == 1
    assert {model["outage_share_calibrated"] for model in published["models"]} == {False}
    assert "still_uncalibrated" in codes(published)


def test_an_inline_log_of_the_last_year_alone_is_refused(api):
    job = finished(api, inline([poles()], [faults(9, year=2009)]))
    refused = problem(publish(api, job, unique("short")), 409, "warnings_not_accepted")
    assert "log_shorter_than_period" in refused["detail"]


@pytest.mark.parametrize(
    ("lifetime", "survival"),
    [
        (
            {"family": "herz", "a": 20, "b_per_year": 0.1, "c_years": 42.5},
            lambda age: 21 / (20 + np.exp(0.1 * np.maximum(age - 42.5, 0))),
        ),
        (
            # Four sojourns of gamma shape 3 and one scale sum to shape 12.
            {"family": "states", "mean_years": [15] * 4, "p10_years": [gamma.ppf(0.1, 3) * 5] * 4},
            gamma(12, scale=5).sf,
        ),
    ],
    ids=["herz", "states"],
)
def test_other_families_predict_their_cumulative_hazard(api, lifetime, survival):
    body = inline([poles()], [faults(1, year=year) for year in range(2001, 2010)])
    body["lifetime_models"] = {"models": [MODELS["models"][0] | {"lifetime": lifetime}]}
    job = finished(api, body)
    (kind,) = ok(api.get(f"/v1/jobs/{job['id']}/result"))["kinds"]
    expected = -1000 * np.diff(np.log(survival(np.arange(40, 51))))
    assert [year["predicted_wear_outs"] for year in kind["years"]] == pytest.approx(expected)
    (model,) = ok(publish(api, job, unique("family")), 201)["models"]
    assert model["outage_share"] == pytest.approx(9 / expected.sum())
    assert model["outage_share_calibrated"]


def test_bad_input_is_named(api):
    for body, named in [
        (inline([poles()], [faults(1, year=2010)]), "wear_faults[0]"),
        (inline([poles() | {"retired_on": "1950-01-01"}], []), "components[0]"),
        (inline([poles(material="oak")], []), "components[0].material"),
        (PERIOD | {"kinds": ["pol"]}, "kinds"),
        (PERIOD | {"to_date": "1999-01-01"}, "to_date"),
    ]:
        assert named in problem(api.post(f"/v1/analyses/{NAME}", json=body), 422)["detail"]
    job = finished(api, inline([poles(installed_year=2015)], []))
    assert job["error"]["code"] == "nothing_to_test"
    problem(publish(api, job, unique("failed")), 409, "no_result")
