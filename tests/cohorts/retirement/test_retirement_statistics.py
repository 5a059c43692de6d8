import io
from statistics import NormalDist, stdev

import openpyxl
import pytest

from tests.cohorts.retirement.cities import COLUMNS, STAVANGER, TRONDHEIM
from tests.support.http import finish, ok, problem, run_analysis, unique

NAME = "retirement-statistics"
STOCK = [2, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100, 110, 120, 130]
RETIRED = [25, 40, 45, 60, 110]
ONE_YEAR = {
    "installed_year": [2020 - age for age in STOCK],
    "retired_year": [2020 if age in RETIRED else None for age in STOCK],
}


def city(name, rows, **more):
    return {"name": name, "years": [dict(zip(COLUMNS, row, strict=True)) for row in rows]} | more


def one(api, **population):
    body = {"populations": [{"name": "A"} | population]}
    return run_analysis(api, NAME, body)["populations"][0]


def test_two_cities_side_by_side(api):
    cities = [city("Trondheim", TRONDHEIM), city("Stavanger", STAVANGER)]
    result = run_analysis(api, NAME, {"populations": cities})
    expected = [
        ([44.8, 52.6406667, 27.55, 20.64, 46.2193333, 11.9526667], [66.8593333, 8.6873333]),
        ([51.2857143, 57.7828571, 28.7290476, 15.9404762, 31.787619, 8.12], [47.728095, 7.820476]),
    ]
    for found, (summary, band) in zip(result["populations"], expected, strict=True):
        assert list(found["summary"].values()) == pytest.approx(summary)
        assert list(found["selection_band"].values()) == pytest.approx(band)
    first, second = result["populations"]
    assert (first["retired_count"], second["retired_count"]) == (2612, 1222)
    assert first["pooled"]["mean_age_years"] == pytest.approx(52.1153599)
    assert second["pooled"]["mean_age_years"] == pytest.approx(61.1019313)
    assert (first["first_year_backlog"]["year"], second["first_year_backlog"]) == (2001, None)
    codes = [each["code"] for each in result["warnings"]]
    assert codes == ["not_service_life", "first_year_backlog", "windows_differ"]


def test_the_first_year_can_be_left_out(api):
    found = one(api, **city("T", TRONDHEIM, exclude_first_year=True))
    assert (found["excluded_years"], found["retired_count"]) == ([2001], 2612 - 854)
    assert found["summary"]["mean_age_years"] == pytest.approx((15 * 52.6406667 - 51.26) / 14)
    assert one(api, **city("S", STAVANGER[1:], min_first_year_count=50))["first_year"] == 2000


def test_one_year_from_single_assets(api):
    found = one(api, assets=ONE_YEAR | {"quantity": [7] * 20})
    for basis in ("summary", "pooled", "quantity_weighted"):
        assert list(found[basis].values()) == pytest.approx([45, 56, 32.6726185, 40, 35, 15])
    assert tuple(found["selection_band"].values()) == pytest.approx((75, 25))
    bins = {each["from_age_years"]: each for each in found["histogram"] if each["count"]}
    assert list(bins) == RETIRED
    curve = NormalDist(56, 32.6726185)
    assert bins[40]["normal_count"] == pytest.approx(5 * (curve.cdf(44.5) - curve.cdf(39.5)))


def test_sparse_years_and_lengths(api):
    assets = {
        "installed_year": [1970, 1990, 1952, 1972, 2012],
        "retired_year": [2010, 2010, 2012, None, None],
        "quantity": [100, 100, 800, 1000, 5],
    }
    found = one(api, assets=assets)
    assert [row["in_service_count"] for row in found["years"]] == [4, 2, 2]
    assert [row["mean_age_years"] for row in found["years"]] == [30, None, 60]
    assert (found["years"][2]["std_age_years"], found["years"][2]["position_percent"]) == (None, 0)
    assert found["summary"]["mean_age_years"] == 45
    assert found["pooled"]["mean_age_years"] == pytest.approx(40)
    assert found["quantity_weighted"]["mean_age_years"] == pytest.approx(54)
    assert found["quantity_weighted"]["median_age_years"] == 60
    for pooled in (found["pooled"], one(api, years=found["years"])["pooled"]):
        assert pooled["std_age_years"] == pytest.approx(stdev([40, 20, 60]))


def test_areas_of_a_stored_set_with_report_and_workbook(api):
    north, south = unique("N"), unique("S")
    rows = [
        f"{north};{north}-{age};pipe;10;{2020 - age};{2020 if age in RETIRED else ''}"
        for age in STOCK
    ] + [f"{south};{south}-1;pipe;10;1980;"]
    text = "\n".join(["line;component;kind;length_m;installed_year;retired_year", *rows])
    sent = api.post("/v1/imports/register?placeholder_years=1800", content=text.encode())
    job = finish(api, ok(sent, 202))
    assert ok(api.get(f"/v1/jobs/{job['id']}/result"))["errors"] == []
    ids = [ok(api.get(f"/v1/lines?external_id={n}"))["items"][0]["id"] for n in (north, south)]
    cohorts = [{"name": "All", "unit": "km", "rules": [{}]}]
    made = {"name": north, "scope": {"line_ids": ids}, "cohorts": cohorts}
    stored = {"cohort_set_id": ok(api.post("/v1/cohort-sets", json=made))["id"]}
    areas = [
        stored | {"name": "<b>North", "within": {"line_ids": ids[:1]}},
        stored | {"name": "South", "within": {"line_ids": ids[1:]}, "by_cohort": True},
    ]
    job = finish(api, ok(api.post(f"/v1/analyses/{NAME}", json={"populations": areas})))
    path = f"/v1/jobs/{job['id']}"
    first, second = ok(api.get(f"{path}/result"))["populations"]
    assert list(first["summary"].values()) == pytest.approx([45, 56, 32.6726185, 40, 35, 15])
    assert sum(each["quantity"] for each in first["histogram"]) == pytest.approx(0.05)
    assert (second["name"], second["retired_count"]) == ("South: All", 0)
    for lang, caveat in (("en", "not service life"), ("nb", "ikke levetid")):
        page = api.get(f"{path}/report?lang={lang}").text
        assert caveat in page
        assert "<b>North" not in page
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"{path}/result.xlsx").content))
    assert book["Comparison"]["G2"].value == pytest.approx(56)


@pytest.mark.parametrize(
    ("population", "cause"),
    [
        ({}, "give one of"),
        ({"assets": {"installed_year": [2000], "retired_year": [1990]}}, "before it was"),
        ({"assets": {"installed_year": [2000], "retired_year": []}}, "0 values for 1"),
        ({"assets": {"installed_year": [2190], "retired_year": [None]}}, "in the future"),
        ({"assets": ONE_YEAR, "min_first_year_count": 50}, "no year with 50"),
    ],
)
def test_bad_populations_are_named(api, population, cause):
    sent = api.post(f"/v1/analyses/{NAME}", json={"populations": [{"name": "East"} | population]})
    detail = problem(sent, 422)["detail"]
    assert "East" in detail
    assert cause in detail
