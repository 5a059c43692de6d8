import pytest

from gridlife.kit.locale import Locale
from gridlife.renewal.decision_sheet.notices import trigger_text
from gridlife.renewal.triggers.schemas import CandidateReason
from tests.support.grid import all_items, make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, problem, unique
from tests.support.surveys import codes, grade, line_of

PATH, SETS = "/v1/assessment-candidates", "/v1/parameters/assessment-triggers"


@pytest.fixture
def judge(api):
    """The one reason that a line has under a single rule, or None."""

    def judge(line_id, type, as_of="2021-01-01", **rule):
        name, rules = unique("triggers"), [{"name": "only", "type": type} | rule]
        ok(api.post(SETS, json={"name": name, "content": {"rules": rules}}), 201)
        found = all_items(api, PATH, line_id=line_id, triggers=name, as_of=as_of)
        return found[0]["reasons"][0] if found else None

    return judge


@pytest.fixture(scope="module")
def patchy(api):
    line_id, pylons = line_of(api, 10)
    grade(api, pylons, [1, 1, 2, 4, 5, 3, 1, 1, 1, 1])
    return line_id


def test_mean_grade(judge, patchy):
    assert judge(patchy, "mean_grade", min_grade=2)["value"] == 2
    assert judge(patchy, "mean_grade", min_grade=2.01) is None
    assert judge(patchy, "mean_grade", min_grade=1, as_of="2020-05-31") is None


def test_a_good_line_does_not_mask_a_bad_stretch(api, judge, patchy):
    reason = judge(patchy, "worst_stretch", min_grade=4, pylons_per_stretch=3)
    values = reason["values"]
    assert (reason["value"], values["from_pylon"], values["to_pylon"]) == (4, "4", "6")
    shown = ok(api.get(f"/v1/lines/{patchy}/condition/stretches?pylons_per_stretch=3"))
    assert shown["worst_stretch"]["from_pylon_id"] == values["from_pylon_id"]
    assert judge(patchy, "worst_stretch", min_grade=4, pylons_per_stretch=4) is None
    assert judge(patchy, "worst_stretch", min_grade=2, pylons_per_stretch=99)["value"] == 2


def test_a_stretch_weighs_its_checkpoints(api, judge):
    line_id, pylons = line_of(api, 3)
    grade(api, pylons, [1, 4, 4])
    grade(api, pylons, [1, 1, 3], checkpoint="insulator")
    reason = judge(line_id, "worst_stretch", min_grade=3, pylons_per_stretch=2)
    assert reason["value"] == pytest.approx((0.35 * 4 + 0.10 * 2) / 0.45)


def test_bad_grades_by_count_share_and_checkpoint(judge, patchy):
    reason = judge(patchy, "grade_count", min_grade=3, min_share=0.3)
    assert (reason["value"], reason["threshold"], reason["values"]["grades"]) == (3, 3, 10)
    for more in ({"min_count": 4}, {"min_share": 0.31}, {"checkpoints": ["conductor"]}):
        assert judge(patchy, "grade_count", min_grade=3, **more) is None


def test_age_is_that_of_what_stands(api, judge):
    line = make_line(api, installed_year=1950)
    assert judge(line["id"], "age", min_age_years=71)["value"] == 71
    pylon = make_pylon(api, line, installed_year=1970)
    assert judge(line["id"], "age", min_age_years=1)["value"] == 51
    oldest = make_component(api, pylon, installed_year=1960)
    make_component(api, pylon, kind="crossarm", material="wood", installed_year=None)
    make_component(api, pylon, kind="insulator", material="glass", installed_year=2011)
    assert judge(line["id"], "age", min_age_years=51)["value"] == 51
    assert judge(line["id"], "age", min_age_years=52) is None
    assert judge(line["id"], "age", min_age_years=52, min_share=0.3)["value"] == 61
    assert judge(line["id"], "age", min_age_years=52, kinds=["pole"])["value"] == 61
    replacement = {"replaced_at": "2020-08-01T10:00:00Z"}
    ok(api.post(f"/v1/components/{oldest['id']}/replace", json=replacement))
    assert judge(line["id"], "age", min_age_years=11) is None


def test_unwanted_components_count_once_and_until_they_are_gone(api, judge):
    line_id, pylons = line_of(api, 4)
    wires = [
        make_component(api, pylon, kind="conductor", material=material)
        for pylon, material in zip(pylons, ["fe", "fe", "cu", "cu"], strict=True)
    ]
    grade(api, pylons[1:], [2, 2], checkpoint="conductor", unwanted_component=True)
    grade(api, pylons[3:], [2], checkpoint="conductor", unwanted_design=True)
    steel = [{"kind": "conductor", "material": "fe"}]
    assert judge(line_id, "unwanted_components")["value"] == 2
    assert judge(line_id, "unwanted_components", include_unwanted_design=True)["value"] == 3
    reason = judge(line_id, "unwanted_components", materials=steel)
    assert (reason["value"], reason["values"]) == (3, {"flagged": 2, "by_material": 2})
    new = {"replaced_at": "2020-08-01T10:00:00Z", "material": "feal"}
    ok(api.post(f"/v1/components/{wires[1]['id']}/replace", json=new))
    grade(api, pylons[2:], [2], day="2020-09-01", checkpoint="conductor")
    assert judge(line_id, "unwanted_components") is None
    assert judge(line_id, "unwanted_components", materials=steel)["value"] == 1


def test_a_flag_on_a_question_holds_until_it_is_answered_anew(api, judge):
    pylon = make_pylon(api)
    make_component(api, pylon)
    question = {"checkpoint": "matches_profile", "answer": True}
    flagged = observation(pylon, None, unwanted_component=True, **question)
    later = observation(pylon, None, "2021-06-01T10:00:00Z", **question)
    assert upload(api, flagged, later) == ["created", "created"]
    assert judge(pylon["line_id"], "unwanted_components")["value"] == 1
    assert judge(pylon["line_id"], "unwanted_components", as_of="2021-06-01") is None


def test_overdue_and_missing_surveys(api, judge, patchy):
    assert judge(patchy, "overdue_survey", as_of="2025-06-01") is None
    reason = judge(patchy, "overdue_survey", as_of="2025-06-11", min_days_overdue=10)
    assert (reason["value"], reason["values"]["last_done_on"]) == (10, "2020-06-01")
    assert judge(patchy, "overdue_survey", as_of="2025-06-11", min_days_overdue=11) is None
    unseen = make_pylon(api)["line_id"]
    assert judge(unseen, "overdue_survey")["value"] is None
    assert judge(unseen, "overdue_survey", include_never_surveyed=False) is None


@pytest.mark.slow
def test_the_list_is_ordered_paged_and_filtered(api, client_for):
    district, ids = unique("district"), {}
    lines = {"danger": [5, 1, 1], "worn": [4], "fair": [3], "sound": [1], "gone": [5], "unseen": []}
    for name, grades in lines.items():
        line = make_line(api, name=name, district=district)
        grade(api, [make_pylon(api, line) for _ in grades], grades) if grades else make_pylon(
            api, line
        )
        ids[name] = line["id"]
    ok(api.post(f"/v1/lines/{ids['gone']}/retire", json={"retired_at": "2020-09-01T10:00:00Z"}))
    query = {"district": district, "as_of": "2021-01-01"}

    def names(**more):
        return [item["name"] for item in all_items(api, PATH, **query, **more)]

    assert names(limit=1) == ["danger", "worn", "fair", "unseen"]
    assert names(rule="poor_line") == ["worn", "fair"]
    assert names(min_reasons=3) == ["worn"]
    page = ok(client_for("reader").get(PATH, params=query | {"limit": 1}))
    assert (page["total"], page["lines_checked"], page["lines_by_rule"]["poor_line"]) == (4, 5, 2)
    assert codes(page) == ["ungraded_lines", "age_unknown"]
    assert [reason["rule"] for reason in page["items"][0]["reasons"]] == ["grade_5", "many_grade_4"]

    opened = ok(api.post("/v1/assessments", json={"line_id": ids["worn"]}), 201)
    (item,) = all_items(api, PATH, **query, assessment_open=True)
    assert (item["name"], item["open_assessment_id"]) == ("worn", opened["id"])
    assert names(assessment_open=False) == ["danger", "fair", "unseen"]
    (today,) = [each for each in all_items(api, PATH, limit=1000) if each["line_id"] == ids["worn"]]
    assert opened["trigger"]["candidate_reasons"] == today["reasons"]


def test_a_misspelt_name_in_a_rule_is_reported(api, patchy):
    name, rule = unique("triggers"), {"name": "a", "type": "age", "min_age_years": 1}
    ok(api.post(SETS, json={"name": name, "content": {"rules": [rule | {"kinds": ["poles"]}]}}))
    page = ok(api.get(PATH, params={"triggers": name, "line_id": patchy}))
    assert page["warnings"][0]["values"] == {"rule": "a", "names": "poles"}


def test_bad_rules_and_queries_are_refused(api):
    rule = {"name": "a", "type": "mean_grade", "min_grade": 3}
    for rules in ([], [rule, rule], [rule | {"type": "mood"}], [rule | {"min_grade": 6}]):
        problem(api.post(SETS, json={"name": unique("t"), "content": {"rules": rules}}), 422)
    problem(api.get(PATH, params={"rule": "nothing"}), 422, "unknown_rule")
    problem(api.get(PATH, params={"triggers": "nothing"}), 422, "unknown_parameter_set")
    problem(api.get(PATH, params={"cursor": "nothing"}), 422, "invalid_cursor")
    assert ok(api.get(PATH, params={"district": unique("empty")}))["total"] == 0


def test_wear_faults(api, judge):
    feeder = unique("feeder")
    line_id = make_line(api, feeder=feeder, length_km=20)["id"]

    def fault(day, **fields):
        body = {"occurred_at": f"{day}T12:00:00Z", "line_id": line_id, "cause": "KORROSJON"}
        return ok(api.post("/v1/faults", json=body | fields), 201)

    for day in ("2016-01-01", "2016-01-02", "2021-01-02"):
        fault(day)
    fault("2021-01-01", kind="pole")
    fault("2020-01-01", line_id=None, feeder=feeder)
    for uncounted in ({"cause": "VIND"}, {"cause": None}, {"planned": True}):
        fault("2020-01-01", **uncounted)
    ok(api.post(f"/v1/faults/{fault('2020-01-01')['id']}/void", json={"reason": "Twice."}))

    reason = judge(line_id, "wear_faults", min_per_100_km_year=2)
    assert (reason["value"], reason["values"]["per_100_km_year"]) == (2, 2)
    norwegian = trigger_text(Locale("nb"), CandidateReason(**reason))
    assert norwegian.startswith("Slitasjefeil siste 5 år: 2,")
    assert judge(line_id, "wear_faults", min_per_100_km_year=2.1) is None
    assert judge(line_id, "wear_faults", kinds=["pole"]) is None
    assert judge(line_id, "wear_faults", include_feeder_faults=True)["value"] == 3
    listed = ok(api.get(PATH, params={"line_id": line_id, "as_of": "2021-01-01"}))
    assert listed["lines_by_rule"]["wear_faults"] == 1
    assert {"unclassified_faults", "feeder_faults_left_out"} <= set(codes(listed))
