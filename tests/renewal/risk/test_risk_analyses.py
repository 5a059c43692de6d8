import uuid

import pytest

from tests.support.grid import all_items, make_component, make_line, make_pylon
from tests.support.http import ok, problem, unique

PATH = "/v1/risk-analyses"
FALL = {
    "name": "Fall",
    "dimension": "safety",
    "before": {"probability": 3, "consequence": 4},
    "after": [{"alternative": "renew", "probability": 1, "consequence": 3}],
}
HAZOP = {
    "node": "Span 4",
    "parameter": "Clearance",
    "guide_word": "less",
    "deviation": "Too low over the path",
    "risk_rank": "red",
    "hazards": ["Fall"],
}


def create(api, content=None, **fields):
    body = {"line_id": make_line(api)["id"], "content": content or {"hazards": [FALL]}}
    return api.post(PATH, json=body | fields)


def evaluation(api, analysis, **query):
    return ok(api.get(f"{PATH}/{analysis['id']}/evaluation", params=query))


def zones(result):
    return {each["name"]: each["worst_zone"] for each in result["alternatives"]}


def test_store_list_and_evaluate(api):
    analysis = ok(create(api, {"hazards": [FALL], "hazop": [HAZOP]}), 201)
    assert all_items(api, PATH, line_id=analysis["line_id"]) == [analysis]
    result = evaluation(api, analysis)
    assert (zones(result), result["lacks"]) == ({"baseline": "red", "renew": "green"}, [])
    assert result["warnings"][0]["code"] == "example_matrices"
    assert zones(evaluation(api, analysis, alternative="x")) == {"baseline": "red", "x": "red"}


def test_a_change_replaces_the_parts_sent_and_honours_if_match(api, client_for):
    url = f"{PATH}/{ok(create(api))['id']}"
    patch, first = {"content": {"hazop": [HAZOP]}}, {"If-Match": '"1"'}
    problem(client_for("approver").patch(url, json=patch), 403)
    changed = ok(api.patch(url, json=patch, headers=first))
    assert [len(changed["content"][part]) for part in ("hazards", "hazop")] == [1, 1]
    problem(api.patch(url, json={"title": "Late"}, headers=first), 412)
    orphaning = problem(api.patch(url, json={"content": {"hazards": []}}), 422)
    assert "hazop[0] names 'Fall'" in orphaning["detail"]
    problem(api.patch(url, json={"content": None}), 422)
    assert ok(api.get(url)) == changed


def test_an_analysis_names_at_most_a_hundred_alternatives_in_all(api):
    after = [FALL["after"][0] | {"alternative": f"plan {number}"} for number in range(100)]
    many = FALL | {"name": "Fire", "after": after}
    url = f"{PATH}/{ok(create(api, {'hazards': [many]}), 201)['id']}"
    content = {"hazards": [many, FALL]}
    for response in (create(api, content), api.patch(url, json={"content": content})):
        assert "101 alternatives" in problem(response, 422, "invalid_request")["detail"]


def test_a_copy_earns_nothing_until_it_is_reviewed(api):
    tree = {"name": "Fall", "alternative": "renew", "branches": [{"name": "Nothing"}]}
    rcm = {"evident": True, "safety": False, "operational": False, "redesigned_by": ["renew"]}
    rcm["tasks"] = [{"task": "service", "applicable": True, "effective": True, "interval_years": 2}]
    line_id = ok(create(api))["line_id"]
    content = {
        "hazards": [FALL],
        "event_trees": [tree, tree | {"alternative": "baseline"}],
        "rcm": [rcm],
    }
    source = ok(create(api, content, line_id=line_id))
    copy = ok(api.post(f"{PATH}/copy", json={"line_id": line_id}), 201)
    assert copy["copied_from_id"] == source["id"]
    assert copy["content"]["rcm"][0]["redesigned_by"] == []
    result = evaluation(api, copy)
    assert zones(result)["renew"] == "red"
    assert {it["code"] for it in result["lacks"]} == {"rating_needs_review", "tree_needs_review"}
    assert ok(api.get(f"{PATH}/{source['id']}")) == source
    ok(api.patch(f"{PATH}/{copy['id']}", json={"content": source["content"]}))
    assert evaluation(api, copy) == evaluation(api, source)

    other = {"line_id": make_line(api)["id"]}
    problem(api.post(f"{PATH}/copy", json=other), 409, "no_earlier_analysis")
    borrowed = ok(api.post(f"{PATH}/copy", json=other | {"source_id": source["id"]}), 201)
    assert borrowed["line_id"] == other["line_id"]


def test_the_companys_own_zones_decide(api):
    shipped = evaluation(api, ok(create(api)))["matrices"]
    own = shipped | {"is_example": False}
    own["safety"] = own["safety"] | {"zones": [["green", "green", "red", "red", "red"]] * 5}
    name = unique("own")
    ok(api.post("/v1/parameters/risk-matrices", json={"name": name, "content": own}), 201)
    result = evaluation(api, ok(create(api, matrices={"name": name})))
    assert zones(result) == {"baseline": "red", "renew": "red"}
    assert result["parameters"] == {"kind": "risk-matrices", "name": name, "version": 1}
    assert "example_matrices" not in [warning["code"] for warning in result["warnings"]]


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"content": {"hazards": [FALL, FALL]}}, "keep one"),
        ({"content": {"hazards": [FALL | {"after": FALL["after"] * 2}]}}, "keep one"),
        (
            {"content": {"hazards": [FALL | {"before": {"probability": 6, "consequence": 1}}]}},
            "content.hazards[0].before",
        ),
        ({"content": {"hazop": [HAZOP | {"guide_word": "maybe"}]}}, "guide_word"),
        ({"line_id": str(uuid.UUID(int=1))}, "no line"),
        ({"matrices": {"name": "absent"}}, "unknown parameter set"),
    ],
)
def test_bad_input_is_named(api, fields, complaint):
    assert complaint in problem(create(api, **fields), 422)["detail"]


def test_a_draft_has_rows_for_the_kinds_in_service(api):
    pylon = make_pylon(api)
    make_component(api, pylon)
    make_component(api, pylon, kind="joint", material=None)
    gone = make_component(api, pylon, kind="crossarm", material="wood")
    ok(api.post(f"/v1/components/{gone['id']}/retire"))
    draft = ok(api.get(f"/v1/lines/{pylon['line_id']}/fmeca-draft", params={"lang": "nb"}))
    [row] = draft["rows"]
    assert (row["unit"], row["risk_rank"], len(row["causes"])) == ("Stolpe", None, 8)
    assert [warning["values"] for warning in draft["warnings"]] == [{"kind": "joint"}]


def test_the_library_can_be_stored_as_it_comes(api):
    library = ok(api.get("/v1/risk-library"))
    assert len(library["guide_words"]) == 7
    assert len({row["kind"] for row in library["fmeca"]}) == 8
    assert ok(create(api, {"fmeca": library["fmeca"]}))["content"]["fmeca"] == library["fmeca"]


def test_a_justification_does_not_follow_a_copy_to_another_line(api):
    before = {"probability": 2, "consequence": 3, "alarp_justification": "Nobody walks here."}
    source = ok(create(api, {"hazards": [FALL | {"before": before}]}))
    elsewhere = {"line_id": make_line(api)["id"], "source_id": source["id"]}
    [hazard] = ok(api.post(f"{PATH}/copy", json=elsewhere), 201)["content"]["hazards"]
    assert hazard["before"]["alarp_justification"] is None


def test_a_tree_for_an_alternative_needs_one_for_the_baseline(api):
    tree = {"name": "Fall", "alternative": "renew", "branches": [{"name": "Nothing"}]}
    analysis = ok(create(api, {"hazards": [FALL], "event_trees": [tree]}))
    assert [it["code"] for it in evaluation(api, analysis)["lacks"]] == ["no_baseline_tree"]
