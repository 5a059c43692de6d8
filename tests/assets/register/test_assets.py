import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support import ok, problem, unique
from tests.support.grid import all_items, make_component, make_line, make_pylon


def test_an_unknown_material_is_refused_with_the_known_ones(api):
    body = {"pylon_id": make_pylon(api)["id"], "kind": "pole", "material": "oak"}
    refusal = problem(api.post("/v1/components", json=body), 422, "unknown_material")
    assert refusal["errors"][0]["field"] == "material"
    assert "creosote" in refusal["detail"]
    assert "porcelain" not in refusal["detail"]


def test_a_component_sits_on_a_pylon_on_a_line_or_at_a_site(api):
    pylon = make_pylon(api)
    pole = make_component(api, pylon)
    assert (pole["line_id"], pole["quantity"], pole["unit"]) == (pylon["line_id"], 1, "piece")
    cable = ok(api.post("/v1/components", json={"kind": "cable", "line_id": pylon["line_id"]}))
    assert (cable["pylon_id"], cable["quantity"], cable["unit"]) == (None, None, "m")
    unit = ok(api.post("/v1/components", json={"kind": "transformer", "site": "Krossen"}))
    assert unit["line_id"] is None


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"pylon_id": None}, "pylon_id"),
        ({"pylon_id": str(uuid.uuid4())}, "pylon_id"),
        ({"line_id": str(uuid.uuid4())}, "line_id"),
        ({"kind": "mast"}, "kind"),
        ({"installed_year": 2150}, "installed_year"),
        ({"installed_year": 1990, "installed_at": "1991-06-01T00:00:00Z"}, "installed_year"),
        ({"installed_at": "1991-06-01T00:00:00"}, "installed_at"),
    ],
)
def test_a_bad_component_is_refused_by_field(api, fields, field):
    body = {"pylon_id": make_pylon(api)["id"], "kind": "pole"} | fields
    assert problem(api.post("/v1/components", json=body), 422)["errors"][0]["field"] == field


def test_half_a_position_is_refused(api):
    pylon = make_pylon(api, latitude=58.2, longitude=8.0)
    problem(api.patch(f"/v1/pylons/{pylon['id']}", json={"latitude": None}), 422)
    assert ok(api.patch(f"/v1/pylons/{pylon['id']}", json={"latitude": 58.3}))["longitude"] == 8


def test_pylon_numbers_may_repeat_on_other_lines(api):
    number = unique("1")
    pylons = [make_pylon(api, external_id=number) for _ in range(2)]
    assert all_items(api, "/v1/pylons", external_id=number) == pylons


def test_a_moved_pylon_takes_its_components_along(api):
    pole, other = make_component(api), make_line(api)
    ok(api.patch(f"/v1/pylons/{pole['pylon_id']}", json={"line_id": other["id"]}))
    assert [c["id"] for c in all_items(api, "/v1/components", line_id=other["id"])] == [pole["id"]]


def test_retiring_a_line_retires_all_on_it_and_deletes_nothing(api):
    pole = make_component(api)
    line_id, when = pole["line_id"], "2020-05-01T10:00:00Z"
    retired = ok(api.post(f"/v1/lines/{line_id}/retire", json={"retired_at": when, "reason": "x"}))
    assert (retired["retired_at"], retired["version"]) == (when, 2)
    for path in ("/v1/pylons", "/v1/components"):
        assert all_items(api, path, line_id=line_id) == []
        [kept] = all_items(api, path, line_id=line_id, status="retired")
        assert (kept["retired_at"], kept["retirement_reason"]) == (when, "x")
    problem(api.post(f"/v1/lines/{line_id}/retire"), 409, "retired")
    problem(api.post("/v1/pylons", json={"line_id": line_id}), 409, "retired")


@pytest.mark.parametrize("when", ["1959-06-01T00:00:00Z", "2199-01-01T00:00:00Z"])
def test_nothing_is_retired_before_it_was_built_or_in_the_future(api, when):
    pole = make_component(api, installed_year=1960)
    for path in (f"components/{pole['id']}", f"lines/{pole['line_id']}"):
        problem(api.post(f"/v1/{path}/retire", json={"retired_at": when}), 422)
    assert ok(api.get(f"/v1/pylons/{pole['pylon_id']}"))["retired_at"] is None


def test_a_replacement_retires_the_old_row_and_starts_a_new_one(api):
    old = make_component(api, external_id=unique("pole"))
    when, url = "2021-08-02T09:00:00Z", f"/v1/components/{old['id']}"
    new = ok(api.post(f"{url}/replace", json={"replaced_at": when, "material": "steel"}), 201)
    assert (new["replaces_id"], new["external_id"]) == (old["id"], old["external_id"])
    assert (new["installed_year"], new["material"]) == (2021, "steel")
    assert ok(api.get(url))["retired_at"] == new["installed_at"] == when
    assert all_items(api, "/v1/components", pylon_id=old["pylon_id"]) == [new]
    problem(api.post(f"{url}/replace"), 409, "retired")
    problem(api.patch(f"/v1/components/{new['id']}", json={"installed_year": 2019}), 422)


@pytest.mark.parametrize("parent", ["pylon", "line"])
def test_a_replacement_at_the_moment_of_retirement_leaves_nothing_standing(api, parent):
    for _ in range(4):
        pole = make_component(api)
        paths = [
            f"/v1/components/{pole['id']}/replace",
            f"/v1/{parent}s/{pole[parent + '_id']}/retire",
        ]
        with ThreadPoolExecutor(2) as pool:
            replaced, retired = pool.map(api.post, paths)
        assert (replaced.status_code, retired.status_code) in {(201, 200), (409, 200)}
        assert all_items(api, "/v1/components", line_id=pole["line_id"]) == []
