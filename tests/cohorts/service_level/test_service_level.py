import io

import openpyxl
import pytest

from tests.support.grid import make_line
from tests.support.http import finish, ok, problem, run_analysis, unique

NAME = "service-level"
# Length in km, renewal rate and contribution in per cent: Okstad (2017), Tables 5 and 6.
TRONDHEIM = {
    "bSJK": (262.4, 0.4, 0.132575471),
    "PE": (75.3, 0.1, 0.00951117848),
    "PVC": (97.1, 0.05, 0.00613237337),
    "SJG": (165.8, 1.2, 0.251307313),
    "SRB0": (75.1, 0.5, 0.0474295819),
    "SRB1": (61.9, 4, 0.312744727),
    "Store": (38.8, 0.1, 0.00490084628),
    "Stål_asbest": (15.3, 10, 0.193255021),
}


def cohort(name, *rows, unit="km"):
    """Rows of stock, retired and failures, from 2013."""
    years = [
        {"year": year, "quantity": stock, "retired_quantity": retired, "failures": failures}
        for year, (stock, retired, failures) in enumerate(rows, 2013)
    ]
    return {"name": name, "unit": unit, "years": years}


def codes(result):
    return {each["code"]: each["values"] for each in result["warnings"]}


def test_trondheim(api):
    cohorts = [
        cohort(name, (km, km * rate / 100, 130 * (name == "SJG")))
        for name, (km, rate, _) in TRONDHEIM.items()
    ]
    result = run_analysis(api, NAME, {"cohorts": cohorts, "network_type": "water"})
    parts = [each["network_renewal_rate_percent"] for each in result["cohorts"]]
    assert parts == pytest.approx([row[2] for row in TRONDHEIM.values()])
    (network,) = result["networks"]
    assert network["renewal_rate_percent"] == pytest.approx(0.957856511)
    assert network["failures_per_unit_year"] == pytest.approx(0.164203612)
    assert (network["target_failures_per_unit_year"], network["meets_target"]) == (0.05, False)


@pytest.mark.parametrize(
    ("loss", "renewal", "repairs", "grade", "trend", "action"),
    [
        (29, 0.9, 0.17, "deficient", "constant", "raise"),
        (15, 0.8, 0.03, "good", "constant", "keep_or_lower"),
        (45, 0.4, 0.05, "poor", "rose_now_flat", "raise"),
        (20, 0.5, 0.2, "deficient", "falling", "keep_until_flat"),
        (15, 0.3, 0.2, "poor", "rising", "raise_gradually"),
    ],
)
def test_water_grade_and_advice(api, loss, renewal, repairs, grade, trend, action):
    cohorts = [cohort("All", *[(100, renewal, 100 * repairs)] * 3)]
    body = {"cohorts": cohorts, "water_loss_percent": loss, "trend": trend}
    result = run_analysis(api, NAME, body)
    assert result["water_benchmark"]["grade"] == grade
    assert result["networks"][0]["advice"]["action"] == action


def test_yearly_ratios_are_averaged_and_units_kept_apart(api):
    cable = cohort("Cable", (1e3, 0, 99), (1e3, 10, 1), (2e3, 0, 1), (4e3, 80, 12), unit="m")
    poles = cohort("Poles", *[(500, 5, 2)] * 3, (500, 5, None), unit="piece")
    body = {"cohorts": [cable, poles], "target_failures_per_piece_year": 0.01, "trend": "constant"}
    result = run_analysis(api, NAME, body)
    length, pieces = result["networks"]
    assert length["failures_per_unit_year"] == pytest.approx((1 + 0.5 + 3) / 3)
    assert length["renewal_rate_percent"] == pytest.approx((1 + 0 + 2) / 3)
    assert (length["meets_target"], length["advice"]["action"]) == (None, "set_target")
    assert (pieces["failures_per_unit_year"], pieces["meets_target"]) == (
        pytest.approx(0.004),
        True,
    )
    assert codes(result)["failure_years_missing"] == {"unit": "piece", "count": 2, "wanted": 3}


@pytest.mark.slow
def test_from_the_register_and_the_log(api):
    feeder = unique("F")
    line = make_line(api, feeder=feeder)

    def pipe(material, metres, year=1970):
        body = {"line_id": line["id"], "kind": "pipe", "material": material, "unit": "m"}
        body |= {"quantity": metres, "installed_year": year}
        return ok(api.post("/v1/components", json=body))["id"]

    def fault(day, **place):
        ok(api.post("/v1/faults", json={"occurred_at": f"{day}T12:00:00Z"} | place))

    failed, _, old = pipe("ductile_iron", 1000), pipe("ductile_iron", 3000), pipe("pe", 1000)
    ok(api.post(f"/v1/components/{old}/replace", json={"replaced_at": "2021-06-01T00:00:00Z"}))
    for day in ("2020-01-10", "2021-03-01", "2022-12-20"):
        fault(day, component_id=failed)
    fault("2022-05-01", component_id=failed, planned=True)
    fault("2021-02-01", feeder=feeder, kind="pipe", material="pe")
    fault("2022-02-01", line_id=line["id"])
    iron = {"materials": ["ductile_iron"]}
    cohorts = [
        {"name": "PE", "unit": "m", "rules": [{"materials": ["pe"]}]},
        {"name": "Failed", "unit": "km", "rules": [iron | {"min_failures": 1}]},
        {"name": "<i>Rest", "unit": "km", "rules": [{}]},
    ]
    made = {"name": feeder, "scope": {"line_ids": [line["id"]]}, "cohorts": cohorts}
    body = {"cohort_set_id": ok(api.post("/v1/cohort-sets", json=made))["id"], "last_year": 2022}
    body |= {"water_loss_percent": 30, "cohort_trends": {"PE": "fell_now_flat"}}
    job = finish(api, ok(api.post(f"/v1/analyses/{NAME}", json=body)))
    path = f"/v1/jobs/{job['id']}"
    result = ok(api.get(f"{path}/result"))
    assert [each["failures_per_unit_year"] for each in result["cohorts"]] == pytest.approx(
        [1 / 3, 1, 0]
    )
    assert [each["meets_target"] for each in result["cohorts"]] == [False, None, None]
    (pooled,), (network,) = result["pooled"], result["networks"]
    assert (pooled["cohorts"], pooled["failures_per_unit_year"]) == (["Failed", "<i>Rest"], 0.25)
    assert network["failures_per_unit_year"] == pytest.approx(5 / 5 / 3)
    assert network["renewal_rate_percent"] == pytest.approx(20 / 2)  # The records begin in 2021.
    assert network["years"][0]["failures"] is None
    assert codes(result)["faults_in_no_cohort"] == {"count": 1}
    assert codes(result)["log_does_not_cover_years"]["years"].startswith("2013")
    for lang, words in (("en", "misses the target"), ("nb", "når ikke målet")):
        page = api.get(f"{path}/report?lang={lang}").text
        assert words in page
        assert "<i>Rest" not in page
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"{path}/result.xlsx").content))
    assert book["Service level"]["E3"].value == 1

    # The fault that fits any pipe would take PE from 1/3 to 2/3.
    verdicts = [
        run_analysis(api, NAME, body | {"cohort_targets": {"PE": target}})["cohorts"][0]
        for target in (0.5, 0.7)
    ]
    assert [each["meets_target"] for each in verdicts] == [None, True]

    stated = {"log_first_year": 2020, "log_last_year": 2021}
    (network,) = run_analysis(api, NAME, body | stated)["networks"]
    assert network["failures_per_unit_year"] == pytest.approx((1 / 5 + 2 / 5) / 2)
    unlogged = run_analysis(api, NAME, body | {"last_year": 2010})
    assert (unlogged["networks"][0]["meets_target"], unlogged["water_benchmark"]) == (None, None)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({}, "either"),
        ({"cohorts": [cohort("A", (1, 0, 0), (1, 0, 0)), cohort("B", (1, 0, 0))]}, "'B' has no"),
        ({"cohorts": [cohort("A", (1, 0, 0))], "cohort_targets": {"C": 1}}, "unknown cohort 'C'"),
    ],
)
def test_bad_requests_name_the_cause(api, body, cause):
    assert cause in problem(api.post(f"/v1/analyses/{NAME}", json=body), 422)["detail"]
