import pytest

from gridlife.maintenance.assignments.download import AssignmentDownload
from tests.support.grid import make_pylon, observation, upload
from tests.support.http import ok


def test_it_holds_what_the_tablet_needs(api, assign, tablet, line, pylons):
    first = pylons[0]
    upload(
        api,
        observation(first, 2, "2015-06-01T10:00:00Z"),
        observation(first, 1, scale="5-is-new", remark="Råte", climbing_ban=True),
    )
    cable = {"line_id": line["id"], "kind": "conductor", "material": "cu"}
    cable = ok(api.post("/v1/components", json=cable))
    url = f"{assign('survey')['url']}/download"
    response = tablet.get(url)
    content = ok(response)
    assert AssignmentDownload.model_validate(content).model_dump(mode="json") == content
    assert response.headers["content-encoding"] == "gzip"
    assert [(p["id"], p["latitude"]) for p in content["pylons"]] == [
        (p["id"], p["latitude"]) for p in pylons
    ]
    assert [c["id"] for c in content["pylons"][0]["components"]] == [first["pole"]["id"]]
    assert [c["id"] for c in content["lines"][0]["components"]] == [cable["id"]]
    (grade,) = content["pylons"][0]["grades"]
    assert (grade["grade"], grade["remark"], grade["climbing_ban"]) == (5, "Råte", True)
    assert {d["pylon_id"] for d in content["deviations"]} == {first["id"]}
    assert {"1-is-new", "5-is-new"} <= {scale["code"] for scale in content["grade_scales"]}
    assert "pole" in {c["code"] for c in content["checklist"]["checkpoints"]}

    plain = tablet.get(url, headers={"Accept-Encoding": "gzip;q=0, *"})
    assert "content-encoding" not in plain.headers
    assert plain.content == response.content


def test_the_tag_changes_when_the_content_does(api, assign, tablet, pylons):
    assignment = assign("survey")
    url = f"{assignment['url']}/download"
    tag = tablet.get(url).headers["etag"]

    def changed():
        nonlocal tag
        response = tablet.get(url, headers={"If-None-Match": f'"other", {tag}'})
        before, tag = tag, response.headers["etag"]
        assert response.status_code == (304 if tag == before else 200)
        return tag != before

    assert not changed()
    upload(api, observation(make_pylon(api), 3))
    assert not changed()
    upload(api, observation(pylons[0], 3))
    assert changed()
    upload(api, observation(pylons[0], 2, "2001-06-01T10:00:00Z"))
    assert not changed()
    ok(api.patch(f"/v1/pylons/{pylons[1]['id']}", json={"latitude": 59.5, "longitude": 8}))
    assert changed()
    ok(api.post("/v1/deviations", json={"pylon_id": pylons[2]["id"], "description": "Tree"}))
    assert changed()
    ok(api.patch(assignment["url"], json={"instructions": "Bring skis."}))
    assert changed()


@pytest.mark.slow
def test_the_contract_types_it(api):
    operation = ok(api.get("/openapi.json"))["paths"]["/v1/assignments/{id}/download"]["get"]
    schema = operation["responses"]["200"]["content"]["application/json"]["schema"]
    assert schema == {"$ref": "#/components/schemas/AssignmentDownload"}
    assert "304" in operation["responses"]
