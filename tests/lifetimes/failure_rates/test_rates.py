"""Failure rates against the thesis's figures, chi-square tables and hand calculations."""

import math

import pytest
from scipy import stats

from tests.support.grid import make_component, make_line, make_pylon
from tests.support.http import ok, problem, unique

RATE, OREDA = "/v1/calculations/failure-rate", "/v1/calculations/oreda-failure-rate"


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def samples(*pairs):
    return {"samples": [{"failures": n, "exposure_unit_years": years} for n, years in pairs]}


@pytest.mark.parametrize(
    ("units", "failures", "published"),
    [
        (3853, 98, 0.00181677),
        (3853, 1655, 0.0306811),
        (170032, 164, 6.8895e-05),
        (42508, 6, 1.00821e-05),
        (42508, 5, 8.4018e-06),
    ],
)
def test_published_rates(api, units, failures, published):
    result = ok(api.post(RATE, json={"failures": failures, "units": units, "years_observed": 14}))
    assert result["failures_per_unit_year"] == pytest.approx(published, rel=1e-4)


def test_interval_is_that_of_the_chi_square_table(api):
    result = ok(api.post(RATE, json={"failures": 6, "exposure_unit_years": 100}))
    assert result["interval"] == pytest.approx({"low": 5.226 / 200, "high": 23.685 / 200}, rel=1e-4)


def test_no_failures_still_bound_the_rate(api):
    result = ok(api.post(RATE, json={"failures": 0, "exposure_unit_years": 50}))
    assert result["interval"] == pytest.approx({"low": 0, "high": -math.log(0.05) / 50})
    assert codes(result) == {"no_failures"}


def test_oreda_by_hand(api):
    result = ok(api.post(OREDA, json=samples((30, 1000), (10, 2000), (20, 1000))))
    variance = (1.35 - 0.9 - 2 * 0.015) * 4000 / (4000**2 - 6e6)
    mean = (0.05 / 1.83 + 0.005 / 1.755) / (2 / 1.83 + 1 / 1.755)
    low, high = stats.chi2.ppf([0.05, 0.95], 2 * mean**2 / variance) * variance / (2 * mean)
    assert result["method"] == "oreda"
    assert result["failures_per_unit_year"] == pytest.approx(mean)
    assert result["std_per_unit_year"] == pytest.approx(variance**0.5)
    assert result["interval"] == pytest.approx({"low": low, "high": high})


@pytest.mark.parametrize(
    "pairs", [[(10, 100), (21, 200)], [(0, 100), (0, 200)], [(1, 150), (0, 150)]]
)
def test_like_samples_are_pooled(api, pairs):
    result = ok(api.post(OREDA, json=samples(*pairs)))
    one = {"failures": sum(n for n, _ in pairs), "exposure_unit_years": 300}
    assert result["method"] == "pooled"
    assert "pooled_estimate" in codes(result)
    assert result["interval"] == ok(api.post(RATE, json=one))["interval"]


@pytest.mark.parametrize(
    ("path", "body", "named"),
    [
        (RATE, {"failures": 3}, "exposure_unit_years"),
        (RATE, {"failures": 3, "units": 5}, "years_observed"),
        (RATE, {"failures": -1, "exposure_unit_years": 1}, "failures"),
        (OREDA, samples((1, 0), (2, 3)), "exposure_unit_years"),
        (OREDA, samples((1, 1)), "samples"),
    ],
)
def test_bad_input_is_named(api, path, body, named):
    assert named in problem(api.post(path, json=body), 422)["detail"]


@pytest.mark.slow
def test_rates_and_stock_from_the_stored_log(api):
    feeder = unique("feeder")
    lines = [make_line(api, feeder=feeder) for _ in range(2)]
    spans = [
        make_component(
            api, make_pylon(api, line), kind="conductor", material="cu", quantity=km, unit="km"
        )
        for line, km in zip(lines, (2, 3), strict=True)
    ]
    ok(
        api.post(
            f"/v1/components/{spans[1]['id']}/retire",
            json={"retired_at": "2008-01-01T00:00:00+01:00"},
        )
    )

    def fault(year, cause="KORROSJON", **fields):
        body = {"occurred_at": f"{year}-03-01T12:00:00Z", "kind": "conductor", "cause": cause}
        return ok(api.post("/v1/faults", json=body | fields), 201)

    here = {"line_id": lines[0]["id"]}
    for year in (2003, 2004, 2011):
        fault(year, **here)
    fault(2005, line_id=lines[1]["id"])
    fault(2006, feeder=feeder)
    fault(2004, "VIND", **here)
    fault(2009, planned=True, **here)
    ok(api.post(f"/v1/faults/{fault(2009, **here)['id']}/void", json={"reason": "twice"}))
    log = {"from_date": "2004-01-01", "to_date": "2011-12-31", "kind": "conductor"}
    log |= {"line_ids": [line["id"] for line in lines]}
    wear = log | {"cause_class": "wear"}

    both = ok(api.post(RATE, json={"log": wear}))
    assert (both["failures"], both["unit"]) == (4, "km")
    assert both["exposure_unit_years"] == pytest.approx(2 * 8 + 3 * 4)
    first = ok(api.post(RATE, json={"log": wear | {"line_ids": [lines[0]["id"]]}}))
    assert first["failures"] == 2
    assert "faults_without_line" in codes(first)
    early = ok(api.post(RATE, json={"log": wear | {"from_date": "1970-01-01"}}))
    assert "log_shorter_than_period" in codes(early) - codes(both)

    by_line = ok(api.post(OREDA, json={"log": wear, "group_by": "line"}))
    assert {
        s["name"]: (s["failures"], round(s["exposure_unit_years"])) for s in by_line["samples"]
    } == {
        lines[0]["external_id"]: (2, 16),
        lines[1]["external_id"]: (1, 12),
    }
    assert "faults_without_sample" in codes(by_line)
    by_year = ok(api.post(OREDA, json={"log": wear, "group_by": "year"}))
    assert [s["failures"] for s in by_year["samples"]] == [1, 1, 1, 0, 0, 0, 0, 1]

    stock = ok(api.post("/v1/calculations/spare-stock", json={"log": log, "lead_time_days": 30}))
    assert stock["failures_per_year"] == pytest.approx(5 / 8)
    assert stock["windows"]["most_failures"] == 2

    problem(api.post(OREDA, json={"log": wear, "group_by": "material"}), 422, "too_few_samples")
    problem(api.post(RATE, json={"log": log | {"kind": "pole"}}), 422, "no_exposure")
    problem(api.post(RATE, json={"log": log | {"kind": "pol"}}), 422, "unknown_kind")
    problem(api.post(RATE, json={"log": log | {"to_date": "2199-01-01"}}), 422)
