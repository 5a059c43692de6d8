import math

import pytest

from tests.lifetimes.fit.fits import codes, fit, start, synthetic, upload
from tests.support.http import problem

EXPERT = {"family": "weibull", "shape": 4.0, "scale_years": 70.0}


def test_power_transformers_match_relife_and_lifelines(api, shared_data):
    table, _ = upload(api, (shared_data / "lifetimes/power_transformer.csv").read_bytes())
    _, result = fit(api, import_job_id=table, ages_years=[40, 60, 80])
    assert result["parameters"] == pytest.approx({"shape": 3.465974, "scale": 81.44319}, rel=1e-4)
    assert result["aic"] == pytest.approx(2 * 1698.2428 + 4, abs=1e-3)
    steps = [point["kaplan_meier"] for point in result["survival"]]
    assert steps == pytest.approx([0.91065, 0.72480, 0.31749], abs=1e-5)
    seen = result["evidence"]
    assert (seen["units"], seen["failures"], seen["late_entries"]) == (1650, 318, 1158)
    # At the maximum of a Weibull likelihood, the cumulative hazard sums to the failures.
    assert sum(band["expected"] for band in result["failures_by_age"]) == pytest.approx(
        318, rel=1e-6
    )
    assert sum(band["failures"] for band in result["failures_by_age"]) == 318


def test_insulator_covariates_match_lifelines(api, shared_data):
    table, read = upload(api, (shared_data / "lifetimes/insulator_string.csv").read_bytes())
    _, plain = fit(api, import_job_id=table, compare_families=False)
    assert plain["parameters"] == pytest.approx({"shape": 1.678481, "scale": 107.44474}, rel=1e-4)
    values = {"pHCl": 1, "pH2SO4": 2, "HNO3": 0}
    _, result = fit(
        api, import_job_id=table, covariates=read["covariates"], covariate_values=values
    )
    assert result["parameters"] == pytest.approx({"shape": 2.1743, "scale": 50.704}, rel=1e-4)
    effects = {effect["name"]: effect["coefficient"]["estimate"] for effect in result["covariates"]}
    assert effects == pytest.approx({"pHCl": 4.4107, "pH2SO4": -2.9914, "HNO3": 3.8459}, rel=1e-4)
    scale = 50.704 * math.exp(-(4.4107 - 2 * 2.9914) / 2.1743)
    assert result["lifetime"]["scale_years"] == pytest.approx(scale, rel=1e-3)
    assert "covariate_extrapolated" in codes(result)
    assert sum(band["expected"] for band in result["failures_by_age"]) == pytest.approx(
        2196, rel=1e-6
    )


@pytest.mark.slow
def test_best_family_is_the_true_one_and_a_wrong_one_is_flagged(api):
    records = synthetic(8000, shape=5)
    _, best = fit(api, records=records, family="best")
    assert (best["family"], best["warnings"]) == ("weibull", [])
    assert best["parameters"] == pytest.approx({"shape": 5, "scale": 60}, rel=0.05)
    _, gamma = fit(api, records=records, family="gamma")
    assert {"better_family", "poor_fit"} <= codes(gamma)


def test_a_count_equals_repeated_records(api):
    records = synthetic(60)
    _, counted = fit(api, records=records | {"count": [3] * 60})
    _, repeated = fit(api, records={name: values * 3 for name, values in records.items()})
    for name in ("shape", "scale"):
        assert counted["intervals"][name] == pytest.approx(repeated["intervals"][name], rel=1e-5)


@pytest.mark.parametrize(
    ("ages", "failed", "why"),
    [
        ([10, 20, 30], [False] * 3, "no_failures"),
        ([10, 20, 30], [False, True, False], "single_failure"),
        ([20, 20, 20], [True] * 3, "all_times_equal"),
        ([0], [False], "no_exposure"),
    ],
)
def test_no_usable_fit_says_why(api, ages, failed, why):
    job, result = fit(api, records={"age_years": ages, "failed": failed})
    assert (result["status"], result["reason_code"]) == ("no_usable_fit", why)
    assert result["parameters"] is result["lifetime"] is None
    assert result["reason"] in api.get(f"/v1/jobs/{job}/report").text
    assert api.get(f"/v1/jobs/{job}/result.xlsx").status_code == 200


def test_a_prior_carries_a_single_failure(api):
    records = {"age_years": [30, 45, 50, 40], "failed": [False, True, False, False]}
    _, result = fit(api, records=records, expert=EXPERT, prior={"median_factor": 1.01})
    assert result["median_years"]["estimate"] == pytest.approx(70 * math.log(2) ** 0.25, rel=0.005)
    assert {"rests_on_prior", "few_failures", "extrapolated", "no_entry_ages"} <= codes(result)
    problem(start(api, records=records, prior={}), 422, "no_expert_model")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"entry_age_years": [0, 25, 31]}, "after the age at exit in records 1, 2"),
        ({"age_years": [10, -1, 30]}, "negative in record 1"),
        ({"age_years": [10, 20, 1987]}, "not a date) in record 2"),
        ({"failed": [True]}, "has 1 values, but age_years has 3"),
        ({"entry_age_years": []}, "has 0 values"),
        ({"covariates": {"coast_km": [1, 2]}}, "coast_km: has 2 values"),
        ({"last_working_age_years": [11, None, None]}, "after the age at failure in record 0"),
    ],
)
def test_bad_records_are_named(api, change, words):
    records = {"age_years": [10, 20, 30], "failed": [True, True, False]} | change
    assert words in problem(start(api, records=records), 422)["detail"]


def test_a_norwegian_table_with_bad_rows(api):
    rows = [
        "Nr;Alder;Havari;Startalder;Kyst",
        "a;10,5;ja;2;0,5",
        "b;20;nei;25;1",
        "c;30;1,5;0;2",
        "d;8;0,00;;3",
    ]
    content = "\r\n".join(rows).encode("cp1252")
    job, refused = upload(api, content)
    assert [(e["row"], e["column"]) for e in refused["errors"]] == [
        (3, "Startalder"),
        (4, "Havari"),
    ]
    problem(start(api, import_job_id=job), 422, "no_records")
    job, taken = upload(api, content, skip_bad_rows=True)
    assert taken["records"]["age_years"] == [10.5, 8]
    assert (taken["records"]["covariates"], taken["ignored_columns"]) == (
        {"Kyst": [0.5, 3]},
        ["Nr"],
    )
    assert "Én rad mangler startalder" in api.get(f"/v1/jobs/{job}/report?lang=nb").text
    assert {"rows_skipped", "empty_entry_ages"} <= codes(fit(api, import_job_id=job)[1])
    problem(start(api, import_job_id=job, covariates=["Nr"]), 422, "unknown_covariate")


def test_report_and_workbook(api):
    records = synthetic()
    job, result = fit(api, records=records, expert=EXPERT, name="<b>Poles</b>")
    for lang, words in (("en", "Expert curve"), ("nb", "Ekspertkurve")):
        page = api.get(f"/v1/jobs/{job}/report", params={"lang": lang}).text
        assert words in page
        assert "&lt;b&gt;Poles" in page
    workbook = api.get(f"/v1/jobs/{job}/result.xlsx").content
    table, _ = upload(api, workbook, sheet="Records")
    assert fit(api, import_job_id=table)[1]["parameters"] == pytest.approx(result["parameters"])
