"""The sheet of decisions that are out of the ordinary."""

import uuid

import pytest

from gridlife.kit.locale import Locale
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.decision_sheet.condition import condition_section
from tests.renewal.decision_sheet.sheets import (
    COSTS,
    Sheet,
    grade,
    poster,
    sign,
    small_line,
    to_risk,
)
from tests.support.http import finish, ok, problem

GREEN, RED = {"probability": 1, "consequence": 1}, {"probability": 5, "consequence": 5}
SAFE = {"hazards": [{"name": "A pole falls", "dimension": "safety", "before": GREEN}]}


@pytest.fixture(scope="module")
def approver(client_for):
    return client_for("approver")


def new_poles(name="new poles"):
    rules = [{"kind": "pole"}]
    return {"name": name, "investment": 900_000, "economic_life_years": 40, "replace": rules}


def calculate(api, path):
    assert finish(api, poster(api)(f"{path}/cost", COSTS)["job"])["status"] == "succeeded"


@pytest.mark.slow
def test_an_early_end_is_shown_and_later_marked_as_superseded(api, approver):
    line_id, _ = small_line(api, substation="North", feeder="N-4")
    path = to_risk(api, line_id, SAFE)
    ok(api.post(f"{path}/early-end"))
    first = sign(approver, path, next_survey_on="2090-05-17")
    sheet = Sheet(api, f"/v1/decisions/{first['id']}")
    assert not sheet.lacks(
        "No action. This follows the recommendation.",
        "Next survey 17 May 2090",
        "The assessment ended early",
        "Substation North Feeder N-4",
        "Built 1990; parts from 1990\N{EN DASH}1995",
        "(schematic)",
        "Green Not rated Not rated Not rated Not rated",
        "Route Not considered",
    )
    assert sheet.lacks("to scale", "Saving", "Superseded") == ["to scale", "Saving", "Superseded"]

    path = to_risk(api, line_id, SAFE)
    ok(api.post(f"{path}/early-end"))
    second = sign(approver, path)
    old = Sheet(api, f"/v1/decisions/{first['id']}", "nb")
    assert not old.lacks("Erstattet Dette vedtaket gjelder ikke lenger", second["id"])
    assert f"Supersedes decision {first['id']}" in Sheet(api, path).text


@pytest.mark.slow
def test_a_choice_against_the_recommendation_on_outdated_grades_says_both(api, approver):
    line_id, pylon_ids = small_line(api)
    hazard = SAFE["hazards"][0] | {"before": RED, "after": [{"alternative": "new poles", **GREEN}]}
    path = to_risk(api, line_id, {"hazards": [hazard]}, [new_poles()])
    calculate(api, path)
    grade(api, pylon_ids[0], 4, "2021-06-01T12:00:00+02:00")
    assert not Sheet(api, path).lacks("Outdated The assessment does not reflect", "One grade, a 4")

    reason = "The line is to be pulled down."
    sign(approver, path, alternative="baseline", reason=reason, acknowledge_outdated=True)
    sheet = Sheet(api, path)
    assert not sheet.lacks(
        "This goes against the recommendation, which was “new poles”.",
        f"The approver's reason {reason}",
        "Outdated The approver acknowledged",
        "The risk of the chosen alternative is not acceptable.",
        "more than “Do nothing”",
        "new poles Recommended",
    )
    # Doing nothing is cheapest, so the cost report alone would have marked it.
    assert "Do nothing Recommended" not in sheet.text
    assert not Sheet(api, path, "nb").lacks("Dette avviker fra anbefalingen", "Én karakter (4)")


def test_a_draft_says_so_where_nothing_can_be_recommended(api):
    content = {"hazards": [SAFE["hazards"][0] | {"before": RED}]}
    path = to_risk(api, small_line(api)[0], content, [new_poles()])
    calculate(api, path)
    sheet = Sheet(api, path)
    assert not sheet.lacks("Draft", "No alternative can be recommended.", "Recommended: none")
    assert sheet.text.count("Recommended") == 1

    ok(api.post(f"{path}/cancel", json={"reason": "A cable is coming."}))
    problem(api.get(f"{path}/report"), 409, "assessment_cancelled")
    problem(api.get(f"/v1/decisions/{uuid.uuid4()}/report"), 404)


@pytest.mark.slow
def test_what_users_write_stays_text(api, approver):
    written = []

    def text(field):
        written.append(f'<script>{field}</script>"><img onerror=x> &amp; {{0}}')
        return written[-1]

    def texts(*fields):
        return {field: text(field) for field in fields}

    observed = texts("inspector", "remark") | {"unwanted_design": True}
    fields = texts("name", "substation", "feeder", "owner", "municipality")
    line_id, _ = small_line(api, [text("pylon"), "2"], observed, **fields)
    name = text("alternative")
    after = {"alternative": name, "probability": 2, "consequence": 3}
    hazard = {"name": text("hazard"), "dimension": "safety", "before": RED, **texts("description")}
    branch = {"name": "Injury", "safety_cost": 1000}
    content = {
        "hazards": [hazard | {"after": [after | texts("alarp_justification")]}],
        "fmeca": [texts("unit", "failure_mode", "function", "preventive_measures")],
        "hazop": [texts("node", "parameter", "deviation", "proposal") | {"guide_word": "more"}],
        "event_trees": [{"name": text("tree"), "branches": [branch]}],
        "factors": texts("route", "golden_opportunity"),
    }
    path = to_risk(api, line_id, content, [new_poles(name)], text("trigger"))
    calculate(api, path)
    year = sign(approver, path, plan_item={}, **texts("reason"))["planned_year"]
    assert f"Renewal within five years: “{name}” is planned for {year}." in Sheet(api, path).text

    for lang in ("en", "nb"):
        sheet = Sheet(api, path, lang)
        assert not sheet.lacks(*written)
        assert "<script" not in sheet.html
        assert not {"script", "img", "link", "a"} & sheet.tags
        assert not {"onerror", "src", "href"} & sheet.attributes
        assert sheet.headers["content-security-policy"].startswith("default-src 'none'")


def test_a_long_line_is_condensed_without_hiding_its_one_grade_5(api):
    path = to_risk(api, small_line(api)[0], SAFE)
    ok(api.post(f"{path}/early-end"))
    basis = ok(api.get(f"{path}/basis"))
    pylons = [
        basis["pylons"][0]
        | {"external_id": f"P{n}", "worst_grade": 5 if n == 1234 else 2}
        | ({"latitude": 60 + n / 1000, "longitude": 10} if n >= 100 else {})
        for n in range(2000)
    ]
    page = condition_section(Locale("en"), Basis.model_validate(basis | {"pylons": pylons}))
    assert "100 pylons are left out, since they have no position." in page
    assert "the worst grade of 3 pylons in a row" in page
    assert page.count(">5</text>") == 3  # In the legend, the map and the strip.
