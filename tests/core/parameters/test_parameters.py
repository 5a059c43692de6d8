from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError

from tests.support import ok, problem, unique
from tests.support.grid import all_items, make_component

PATH = "/v1/parameters/grade-weights"


def publish(api, name, pole):
    return ok(api.post(PATH, json={"name": name, "content": {"weights": {"pole": pole}}}), 201)


def test_publishing_adds_a_version_and_keeps_the_earlier(api):
    name = unique("set")
    first, second = publish(api, name, 1), publish(api, name, 2)
    assert (first["version"], second["version"]) == (1, 2)
    assert ok(api.get(f"{PATH}/{name}")) == second
    assert ok(api.get(f"{PATH}/{name}?version=1")) == first
    assert all_items(api, PATH, name=name) == [first, second]
    assert f"{name} version 2" in problem(api.get(f"{PATH}/{name}?version=3"), 404)["detail"]


def test_versions_published_at_once_get_their_own_numbers(api):
    name = unique("set")
    with ThreadPoolExecutor(4) as pool:
        versions = pool.map(lambda weight: publish(api, name, weight)["version"], range(1, 5))
    assert sorted(versions) == [1, 2, 3, 4]


def test_content_is_checked(api):
    refusal = problem(api.post(PATH, json={"content": {"weights": {"pole": -1}}}), 422)
    assert refusal["errors"][0]["field"] == "content.weights.pole"


@pytest.mark.parametrize(
    "statement",
    ["UPDATE parameter_sets SET content = '{}'", "DELETE FROM parameter_sets", "TRUNCATE changes"],
)
def test_the_database_refuses_to_rewrite_history(db, statement):
    with pytest.raises(IntegrityError, match="append-only"):
        db.execute(text(statement))


def test_a_company_adds_its_own_kind_and_material(api):
    kind, names = unique("kind"), {"name_en": "Bird diverter", "name_nb": "Fugleavviser"}
    ok(api.post("/v1/catalogue/kinds", json={"code": kind} | names), 201)
    material = {"code": "pvc", "kind": kind} | names
    entry = ok(api.post("/v1/catalogue/materials", json=material), 201)
    assert make_component(api, kind=kind, material="pvc")["material"] == "pvc"
    problem(api.post("/v1/catalogue/materials", json=material), 409)
    problem(api.post("/v1/catalogue/materials", json=material | {"kind": "x"}), 422, "unknown_kind")
    url = f"/v1/catalogue/materials/{entry['id']}"
    renamed = ok(api.patch(url, json={"aliases": ["Plast"]}))
    assert (renamed["aliases"], renamed["name_nb"]) == (["Plast"], "Fugleavviser")
    problem(api.patch(url, json={"code": "pe"}), 422)
