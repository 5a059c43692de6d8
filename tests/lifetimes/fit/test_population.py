from datetime import date

import pytest

from tests.lifetimes.fit.fits import codes, fit, start
from tests.support.grid import make_component, make_line, make_pylon
from tests.support.http import ok, problem, unique


def years(first, last):
    return pytest.approx(
        (date.fromisoformat(last) - date.fromisoformat(first)).days / 365.25, abs=0.005
    )


def fault(api, day, cause="wear", **place):
    body = {"occurred_at": f"{day}T00:00:00+01:00", "cause_class": cause} | place
    return ok(api.post("/v1/faults", json=body), 201)


def population(line, **fields):
    window = {"observed_from_date": "2000-01-01", "observed_to_date": "2019-12-31"}
    return {"kind": "pole", "material": "creosote", "line_ids": [line["id"]]} | window | fields


def records_of(api, job):
    given = ok(api.get(f"/v1/jobs/{job}/inputs"))["records"]
    names = ("entry_age_years", "last_working_age_years", "age_years", "failed")
    return sorted(zip(*(given[name] for name in names), strict=True), key=lambda row: row[2])


def test_each_history_becomes_its_record(api):
    line = make_line(api, feeder=unique("feeder"))

    def pole(**fields):
        return make_component(api, make_pylon(api, line), **fields)["id"]

    twice = pole(installed_year=1950)
    for day in ("2010-03-01", "2012-03-01"):
        fault(api, day, component_id=twice)
    fault(
        api,
        "2005-01-01",
        component_id=pole(installed_year=1970, installed_at="1970-05-01T00:00:00Z"),
    )
    survivor = pole(installed_year=1940)
    fault(api, "2005-01-01", "random", component_id=survivor)
    fault(api, "2006-01-01", component_id=survivor, planned=True)
    fault(api, "2021-01-01", component_id=survivor)
    ok(
        api.post(
            f"/v1/components/{pole(installed_year=1960)}/replace",
            json={"replaced_at": "2015-01-01T00:00:00Z"},
        )
    )
    fault(api, "2005-01-01", component_id=pole(installed_year=None))
    fault(api, "1995-01-01", component_id=pole())
    pole(installed_year=1900)
    pole(installed_year=2021)
    pole(material="salt")
    fault(api, "2008-01-01", feeder=line["feeder"], kind="pole")
    fault(api, "2008-01-01", line_id=line["id"], kind="insulator")
    fault(api, "2009-01-01", line_id=line["id"])

    job, result = fit(api, population=population(line))
    assert records_of(api, job) == [
        (0, None, years("2015-01-01", "2020-01-01"), False),
        (years("1970-05-01", "2000-01-01"), None, years("1970-05-01", "2005-01-01"), True),
        (years("1960-07-02", "2000-01-01"), None, years("1960-07-02", "2015-01-01"), False),
        (
            years("1950-07-02", "2000-01-01"),
            years("1951-01-01", "2010-03-01"),
            years("1950-01-01", "2010-03-01"),
            True,
        ),
        (years("1940-07-02", "2000-01-01"), None, years("1940-07-02", "2020-01-01"), False),
    ]
    account = result["account"]
    assert {g["reason"]: (g["components"], g["wear_faults"]) for g in account["dropped"]} == {
        "no_installed_year": (1, 1),
        "failed_before_window": (1, 0),
        "placeholder_year": (1, 0),
    }
    ones = (
        "retired_working",
        "repeated_faults",
        "untied_wear_faults",
        "wear_faults_of_unknown_kind",
    )
    assert [account[name] for name in ones] == [1] * 4
    assert {"untied_wear_faults", "components_dropped", "unclassified_faults"} <= codes(result)
    assert result["expert"]["scale_years"] == 73.83
    assert "Mangler byggeår" in api.get(f"/v1/jobs/{job}/report?lang=nb").text
    assert api.get(f"/v1/jobs/{job}/result.xlsx").status_code == 200

    job, result = fit(api, population=population(line), prior={})
    body = {"job_id": job, "name": unique("set")}
    refusal = problem(
        api.post("/v1/lifetime-fit-publications", json=body), 409, "warnings_not_accepted"
    )
    grave = [cause["message"] for cause in refusal["errors"]]
    assert "untied_wear_faults" in grave
    model = ok(api.post("/v1/lifetime-fit-publications", json=body | {"accept_warnings": grave}))[
        "model"
    ]
    assert (model["material"], model["outage_share"], model["outage_share_calibrated"]) == (
        "creosote",
        1,
        False,
    )


def test_covariates_come_from_component_then_pylon_then_line(api):
    line = make_line(api, attributes={"coast_km": 9})
    make_component(api, make_pylon(api, line))
    pylon = make_pylon(api, line, attributes={"coast_km": "2,5"})
    make_component(api, pylon)
    make_component(api, pylon, attributes={"coast_km": 0})
    make_component(api, pylon, attributes={"coast_km": "near"})
    job, result = fit(api, population=population(line), covariates=["coast_km"])
    frozen = ok(api.get(f"/v1/jobs/{job}/inputs"))["records"]["covariates"]
    assert sorted(frozen["coast_km"]) == [0, 2.5, 9]
    assert result["account"]["dropped"][0]["reason"] == "missing_covariate"


def test_impossible_populations_are_refused(api):
    line = make_line(api)
    problem(start(api, population=population(line)), 422, "no_records")
    problem(start(api, population=population(line, material="oak")), 422, "unknown_material")
    for day, words in (("2199-01-01", "future"), ("1999-01-01", "after the window's last day")):
        assert (
            words
            in problem(start(api, population=population(line, observed_to_date=day)), 422)["detail"]
        )
