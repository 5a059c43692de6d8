from concurrent.futures import ThreadPoolExecutor

import pytest

from gridlife.assets.catalogue.shipped import CHECKPOINTS
from gridlife.assets.checklists.schemas import NewChecklist
from tests.support.grid import all_items, make_component, make_pylon, observation, upload
from tests.support.http import ok, problem


def draft(api):
    shipped = ok(api.get("/v1/checklists/1"))
    return {part: shipped[part] for part in ("grades", "checkpoints", "flags")}


def test_the_shipped_checklist_covers_the_catalogue_in_both_languages(client_for):
    shipped = draft(client_for("inspector"))
    points = {point["code"]: point for point in shipped["checkpoints"]}
    assert {code: point["takes"] for code, point in points.items()} == {
        entry["code"]: entry["takes"] for entry in CHECKPOINTS
    }
    for point in points.values():
        texts = [
            entry[f"guidance_{language}"]
            for entry in (point, *point["grades"])
            for language in ("en", "nb")
        ]
        assert len(set(texts)) == (12 if point["takes"] == "grade" else 2)
    worst_pole = points["pole"]["grades"][4]
    assert "climbing ban" in worst_pole["guidance_en"]
    assert "klatreforbud" in worst_pole["guidance_nb"]


def test_all_that_the_checklist_asks_can_be_sent_as_observations(api):
    shipped, pylon = draft(api), make_pylon(api)
    flags = {flag["code"]: True for flag in shipped["flags"]}
    assert len(flags) == 4
    items = []
    for point in shipped["checkpoints"]:
        item = observation(pylon, 1, checkpoint=point["code"], checklist_version=1, **flags)
        if point["takes"] == "answer":
            item |= {"grade": None, "answer": True}
        else:
            make_component(api, pylon, kind=point["code"], material=None)
        items.append(item)
    assert upload(api, *items) == ["created"] * len(items)


@pytest.mark.parametrize(
    ("spoil", "field", "words"),
    [
        (lambda c: c["checkpoints"][1].update(code="roof"), "checkpoints[1].code", "Known: "),
        (
            lambda c: c["checkpoints"][0].update(takes="answer", grades=[]),
            "checkpoints[0].takes",
            "takes 'grade'",
        ),
        (lambda c: c["checkpoints"][0].update(takes="answer"), "checkpoints[0]", "yes or no"),
        (lambda c: c["checkpoints"][2]["grades"].pop(), "checkpoints[2]", "not [1, 2, 3, 4]"),
        (lambda c: c["grades"].reverse(), "grades", "not [5, 4, 3, 2, 1]"),
        (lambda c: c["checkpoints"].append(c["checkpoints"][2]), "checkpoints", "'pole' is listed"),
        (lambda c: c["flags"][1].update(code="unwanted_component"), "flags", "listed 2 times"),
        (lambda c: c["flags"][0].update(guidance_nb=" "), "flags[0].guidance_nb", "at least 1"),
    ],
)
def test_a_faulty_checklist_is_refused_with_its_cause(api, spoil, field, words):
    checklist = draft(api)
    spoil(checklist)
    [cause] = problem(api.post("/v1/checklists", json=checklist), 422)["errors"]
    assert cause["field"] == field
    assert words in cause["message"]


def test_publishing_adds_a_version_and_leaves_the_old(new_stack):
    own = new_stack(workers=0)
    planner, tablet = own.client_for("planner"), own.client_for("inspector")
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(lambda _: ok(tablet.get("/v1/checklists/current")), range(4))
    assert first["version"] == 1
    assert others == [first] * 3

    [example] = NewChecklist.model_json_schema()["examples"]
    problem(tablet.post("/v1/checklists", json=example), 403)
    second = ok(planner.post("/v1/checklists", json=example), 201)
    assert second["version"] == 2
    assert [point["code"] for point in second["checkpoints"]] == ["right_of_way"]
    assert ok(tablet.get("/v1/checklists/current")) == second
    assert ok(tablet.get("/v1/checklists/1")) == first
    listed = all_items(tablet, "/v1/checklists", limit=1)
    assert [(entry["version"], entry["description"]) for entry in listed] == [
        (1, "Shipped with Gridlife."),
        (2, example["description"]),
    ]
    assert "latest is 2" in problem(tablet.get("/v1/checklists/3"), 404)["detail"]
