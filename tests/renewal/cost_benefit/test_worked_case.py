"""Skråstadvarden over HTTP. The spreadsheet's figures are the thesis's (University of Agder, 2015);
the standard ones were derived from the method, apart from this code."""

import pytest

from gridlife.server.examples import skrastadvarden
from tests.support import ok, run_analysis, unique

COLUMNS = ("losses", "interruptions", "operations", "investment", "total")
PUBLISHED = [
    (6583, 950_873, 441_115, 0, 1_398_570),
    (6583, 536_129, 276_285, 300_000, 1_118_997),
    (5003, 0, 24_466, 1_088_987, 1_118_457),
]
DERIVED = [
    (6583, 866_966, 482_702, 0, 1_356_250),
    (6583, 590_027, 353_226, 300_000, 1_249_835),
    (5003, 6451, 27_876, 1_088_987, 1_128_318),
]


def assert_table(result, table):
    assert [each["name"] for each in result["alternatives"]] == ["baseline", "repair", "renew"]
    for alternative, row in zip(result["alternatives"], table, strict=True):
        assert [alternative["expected"][name] for name in COLUMNS] == pytest.approx(row, abs=2)


def test_spreadsheet_gives_the_published_table(api):
    result = run_analysis(api, "cost-benefit", skrastadvarden.request())
    assert_table(result, PUBLISHED)
    baseline, repair, renew = result["alternatives"]
    assert result["expected_kind"] == "point_estimate"
    assert baseline["irr"] is None
    assert [repair["irr"], renew["irr"]] == pytest.approx([0.1195, 0.0822], abs=1e-4)
    savings = [repair["saving"]["mean"], renew["saving"]["mean"]]
    assert savings == pytest.approx([200_000, 690_000], rel=0.08)


def test_standard_gives_the_derived_figures(api, body):
    result = run_analysis(api, "cost-benefit", body)
    assert_table(result, DERIVED)
    savings = [each["saving"] for each in result["alternatives"][1:]]
    assert [each["std"] for each in savings] == pytest.approx([83_500, 165_800], rel=0.05)
    negative = [each["probability_negative"] for each in savings]
    assert negative == pytest.approx([0.101, 0.083], abs=0.02)
    assert result["expected_kind"] == "exact_expectation"
    assert result["recommendation"]["name"] == "renew"
    assert {"grade_5", "expert_lifetimes", "outage_share_uncalibrated"} <= {
        warning["code"] for warning in result["warnings"]
    }


@pytest.mark.slow
def test_the_stored_line_gives_the_same_and_minds_its_foundations(api, body):
    line_id = skrastadvarden.store(lambda path, sent: ok(api.post(path, json=sent)), unique("line"))
    del body["line"]
    body |= {"line_id": line_id, "as_of": "2015-12-31"}
    result = run_analysis(api, "cost-benefit", body)
    assert_table(result, DERIVED)
    assert [each["grade_5_left"] for each in result["alternatives"]] == [3, 2, 2]
    assert result["recommendation"]["name"] is None
    assert result["recommendation"]["cheapest"] == "renew"
    assert result["worst_components"][0]["pylon"].endswith("-13")

    body["alternatives"][0]["replace"].append({"kind": "foundation", "min_grade": 5})
    recommendation = run_analysis(api, "cost-benefit", body)["recommendation"]
    assert (recommendation["name"], recommendation["reason"]) == (
        "repair",
        "cheapest_without_grade_5",
    )
