import io

import numpy as np
import openpyxl
import pytest

from gridlife.cohorts.calibration import run
from gridlife.cohorts.calibration.request import CalibrationInputs, CohortCalibrationRequest
from tests.support.http import finish, ok, problem, run_analysis, unique

PATH = "/v1/analyses/cohort-calibration"
EXPERT = {"family": "herz", "t100_years": 15, "t50_years": 55, "t10_years": 80}
WORKED = {
    "cohort": "Iron",
    "first_year": 2020,
    "in_service": [{"installed_year": 1970, "quantity": 100}] * 20,
    "retired": [
        {"age_years": age, "quantity": size}
        for age, size in [(12, 100), (30, 50), (30, 150), (41, 400)]
    ],
    "rates": [{"from_year": 2020, "percent_per_year": 10}],
}
REGISTER = [
    (1950, 2005, 100),
    (1950, None, 200),
    (1955, 2010, 50),
    (1960, 2008, 150),
    (1960, None, 100),
    (1965, None, 300),
    (1970, 2012, 80),
    (1970, None, 120),
    (1975, None, 60),
    (1958, 2001, 90),
]


def calibrate(api, body):
    return run_analysis(api, "cohort-calibration", body)


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def rate(year, percent):
    return {"from_year": year, "percent_per_year": percent}


def listed(rows):
    return {
        "in_service": [{"installed_year": i, "quantity": q} for i, r, q in rows if r is None],
        "retired": [
            {"installed_year": i, "retired_year": r, "quantity": q} for i, r, q in rows if r
        ],
    }


def synthetic(size):
    """Lives from a Weibull curve of shape 3 and scale 80, recorded from 1990 through 2019."""
    random = np.random.default_rng(7)
    laid = random.integers(1900, 2015, size)
    ended = laid + (80 * random.weibull(3, size)).astype(int)
    rows = zip(laid.tolist(), ended.tolist(), random.integers(20, 200, size).tolist(), strict=True)
    kept = [(i, r if r < 2020 else None, q) for i, r, q in rows if r >= 1990]
    return listed(kept) | {"first_year": 2020, "observed_from_year": 1990, "seed": 1, "unit": "m"}


def test_worked_case(api):
    result = calibrate(api, WORKED)
    assert [year["retired_count"]["median"] for year in result["years"]] == [2] * 10
    assert [year["mean_achieved_percent"] for year in result["years"]] == pytest.approx([10] * 10)
    for name, age in {"t100_years": 30, "t50_years": 53, "t10_years": 58}.items():
        assert result[name] == {"median": age, "p10": age, "p90": age}
        assert result["lifetime"][name] == age
    assert result["curve"][31]["historical"] == pytest.approx(400 / 700)
    assert result["curve"][31]["simulated"]["median"] == pytest.approx(2400 / 2700)
    assert result["curve"][53]["calibrated"] == pytest.approx(0.5)
    assert result["simulated_share"] == pytest.approx(2000 / 2700)
    assert codes(result)[0] == "circular"
    assert result["maximum_likelihood"]["reason_code"] == "no_retirement_years"


def test_a_quota_below_one_asset_does_not_overshoot(api):
    pipes = [{"installed_year": 1980, "quantity": 271}] * 143
    body = {"first_year": 2016, "in_service": pipes, "rates": [rate(2016, 0.3)], "replications": 2}
    result = calibrate(api, body)
    assert result["years_simulated"]["median"] == len(result["years"]) == 332
    assert {"no_history", "few_replications"} <= set(codes(result))


@pytest.mark.parametrize(
    ("change", "counts"), [("steps", [2, 2, 6, 6, 4]), ("linear", [2, 4, 6, 6, 2])]
)
def test_rates_change_in_steps_or_evenly(api, change, counts):
    rates = {"rates": [rate(2020, 10), rate(2022, 30)], "rate_change": change, "replications": 1}
    years = calibrate(api, WORKED | rates)["years"]
    assert [year["retired_count"]["median"] for year in years] == counts


@pytest.mark.slow
def test_kaplan_meier_of_the_worked_case(api):
    body = {"first_year": 2016, "observed_from_year": 2000, "rates": [rate(2016, 2)]}
    result = calibrate(api, body | listed([*REGISTER, (1950, 1999, 500)]) | {"expert": EXPERT})
    steps = [result["curve"][age]["kaplan_meier"]["estimate"] for age in (43, 44, 49, 56)]
    assert steps == pytest.approx([0.904761905, 0.797619048, 0.598214286, 0.398809524], rel=1e-6)
    assert result["kaplan_meier"]["from_age_years"] == 25
    assert result["kaplan_meier"]["t10_years"] is None
    assert result["curve"][24]["kaplan_meier"] is None
    assert result["curve"][55]["expert"] == pytest.approx(0.5)
    assert result["retired"] == {"count": 5, "quantity": 470}
    assert {"few_assets", "retired_before_window", "thin_risk_set"} <= set(codes(result))


def test_the_calibrated_curve_follows_the_rate_and_the_likelihood_the_truth(api):
    body = synthetic(1500) | {"family": "weibull", "replications": 5}
    slow, fast = (calibrate(api, body | {"rates": [rate(2020, r)]}) for r in (0.4, 4))
    assert slow["t50_years"]["median"] > 2 * fast["t50_years"]["median"]
    assert slow["maximum_likelihood"] == fast["maximum_likelihood"]
    median = slow["maximum_likelihood"]["t50_years"]
    standard_error = (median["high"] - median["low"]) / (2 * 1.645)
    assert abs(median["estimate"] - 80 * np.log(2) ** (1 / 3)) < 3 * standard_error < 5
    assert "differs_from_records" in codes(slow)


@pytest.mark.slow
def test_parts_on_workers_give_what_one_process_gives(api):
    body = synthetic(150) | {"rates": [rate(2020, 2)], "replications": 60}
    job = finish(api, ok(api.post(PATH, json=body), 202))
    inputs = CalibrationInputs(**ok(api.get(f"/v1/jobs/{job['id']}/inputs")))
    assert run.count_parts(inputs) == 2
    alone = run.run(inputs, lambda share: None).model_dump(mode="json")
    assert ok(api.get(f"/v1/jobs/{job['id']}/result")) == alone
    assert alone["t50_years"]["p10"] < alone["t50_years"]["p90"]


def test_ages_that_no_curve_fits_still_give_the_shares_and_a_report(api):
    body = WORKED | {"retired": [], "rates": [rate(2020, 100)]}
    job = finish(api, ok(api.post(PATH, json=body), 202))
    result = ok(api.get(f"/v1/jobs/{job['id']}/result"))
    assert (result["status"], result["lifetime"]) == ("no_usable_curve", None)
    assert "50, 50 and 50" in result["reason"]
    assert [point["simulated"]["median"] for point in result["curve"]] == [1] * 51 + [0]
    assert "No Herz curve" in api.get(f"/v1/jobs/{job['id']}/report").text


@pytest.mark.slow
def test_doubtful_settings_are_warned_of(api):
    body = synthetic(300) | {"rates": [rate(2020, 2)], "replications": 1}
    doubts = {"youngest_first", "records_end_early"}
    assert not doubts & set(codes(calibrate(api, body)))
    assert doubts <= set(codes(calibrate(api, body | {"lower_percent": 0, "first_year": 2026})))


@pytest.mark.parametrize(
    ("change", "code", "words"),
    [
        ({"in_service": []}, "no_assets_in_service", "'Iron'"),
        ({"in_service": [{"installed_year": 2021}]}, "installed_in_future", "'Iron'"),
        ({"in_service": None}, None, "either cohort_set_id"),
        (listed([(1970, None, 1), (1970, 2020, 1)]), "retired_after_records", "'Iron'"),
        (listed([(1970, None, 1), (1970, 1960, 1)]), None, "before installed_year"),
        ({"retired": [{"retired_year": 2000}]}, None, "or age_years"),
        ({"lower_percent": 65}, None, "below upper_percent"),
        ({"rates": [rate(2020, 0)]}, None, "percent_per_year"),
        ({"rates": [rate(2020, 101)]}, None, "percent_per_year"),
        ({"rates": [rate(2020, 1), rate(2020, 2)]}, None, "later than"),
        ({"rates": [rate(2021, 1)]}, "no_rate_for_first_year", "2020"),
        ({"rates": [rate(2020, 0.01)]}, "rates_too_low", "only 20 %"),
        ({"observed_from_year": 2020}, "empty_window", "2020"),
        (
            {"in_service": [{"installed_year": 1970}] * 20_001, "replications": 1000},
            "too_many_draws",
            "999",
        ),
    ],
)
def test_refusals(api, change, code, words):
    assert words in problem(api.post(PATH, json=WORKED | change), 422, code)["detail"]


@pytest.mark.slow
def test_the_example_gives_reports_a_workbook_and_a_lifetime_for_the_forecast(api):
    example = CohortCalibrationRequest.model_json_schema()["examples"][0]
    job = finish(api, ok(api.post(PATH, json=example | {"cohort": "=<b>"}), 202))
    path = f"/v1/jobs/{job['id']}"
    result = ok(api.get(f"{path}/result"))
    for lang, words in (("en", "The method is circular"), ("nb", "Metoden er sirkulær")):
        page = api.get(f"{path}/report", params={"lang": lang}).text
        assert words in page
        assert "=&lt;b&gt;" in page
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"{path}/result.xlsx").content))
    assert dict(book["Summary"].values)["t50_years.median"] == result["t50_years"]["median"]
    assert book["Survival"].max_row == len(result["curve"]) + 1
    assert book["Warnings"]["A2"].value == "circular"
    stock = [{"installed_year": 2019, "quantity": 1000}]
    cohort = {"name": "Iron", "lifetime": result["lifetime"], "stock": stock}
    body = {"first_year": 2020, "horizon_years": 150, "cohorts": [cohort]}
    years = run_analysis(api, "cohort-forecast", body)["years"]
    first = np.cumsum([year["need"] - year["re_renewal"] for year in years])
    half = np.interp(result["t50_years"]["median"], np.arange(150) + 2, first)
    assert half == pytest.approx(500, abs=1)


@pytest.mark.slow
def test_a_stored_cohort_gives_what_its_assets_give_inline(api):
    line = unique("mains")
    rows = [*REGISTER, (1980, 2018, 70), (2017, None, 40)]
    table = "line,component,kind,material,installed_year,retired_year,quantity,unit\n" + "".join(
        f"{line},{line}-{n},pipe,pvc,{i},{r or ''},{q},m\n" for n, (i, r, q) in enumerate(rows)
    )
    job = finish(api, ok(api.post("/v1/imports/register", content=table), 202))
    assert ok(api.get(f"/v1/jobs/{job['id']}/result"))["errors"] == []
    line_id = ok(api.get("/v1/lines", params={"external_id": line}))["items"][0]["id"]
    cohorts = [{"name": "PVC", "unit": "m", "rules": [{}], "lifetime": EXPERT}]
    new = {"name": line, "scope": {"line_ids": [line_id]}, "cohorts": cohorts}
    body = {"cohort": "PVC", "first_year": 2016, "rates": [rate(2016, 2)], "seed": 3}
    by_id = body | {"cohort_set_id": ok(api.post("/v1/cohort-sets", json=new))["id"]}
    stored = calibrate(api, by_id)
    same = listed([*REGISTER, (1980, None, 70)]) | {"expert": EXPERT, "unit": "m"}
    assert stored | {"warnings": []} == calibrate(api, body | same) | {"warnings": []}
    assert "window_assumed" in codes(stored)
    job = finish(api, ok(api.post(PATH, json=by_id | {"replications": 1}), 202))
    assert "bygd etter 2015-12-31" in api.get(f"/v1/jobs/{job['id']}/report?lang=nb").text
    problem(api.post(PATH, json=by_id | {"cohort": "PE"}), 422, "unknown_cohort")
    problem(api.post(PATH, json=by_id | {"first_year": 2200}), 422, "first_year_in_future")
