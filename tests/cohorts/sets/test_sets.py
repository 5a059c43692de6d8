import uuid

import pytest

from tests.support import ok, problem, unique

ALL = {"name": "Old", "unit": "m", "rules": [{}]}
UNORDERED = {"family": "herz", "t100_years": 10, "t50_years": 60, "t10_years": 50}


def test_a_set_is_stored_changed_and_deleted(api, network, client_for):
    network.add()
    lifetime = {"family": "weibull", "shape": 3, "scale_years": 80}
    new = {"name": "New", "unit": "m", "rules": [], "lifetime": lifetime, "unit_cost": 9000}
    key = unique("set")
    made = ok(network.post(ALL | {"replaced_by": "New"}, new, external_id=key), 201)
    path = f"/v1/cohort-sets/{made['id']}"
    assert made["cohorts"][1]["lifetime"] == lifetime
    assert ok(api.get("/v1/cohort-sets", params={"external_id": key}))["items"] == [made]
    problem(network.post(ALL, external_id=key), 409, "already_exists")

    reader = client_for("reader")
    stock = ok(reader.get(f"{path}/stock"))
    assert [(c["quantity"], c["share"]) for c in stock["cohorts"]] == [(100, 1), (0, 0)]
    assert stock["warnings"] == []
    problem(reader.delete(path), 403)

    changed = ok(api.patch(path, json={"min_length_m": 101}, headers={"If-Match": '"1"'}))
    assert changed["cohorts"] == made["cohorts"]
    assert ok(api.get(f"{path}/stock"))["dropped"][0]["reason"] == "too_short"
    problem(api.patch(path, json={"name": "x"}, headers={"If-Match": '"1"'}), 412)
    problem(api.patch(path, json={"cohorts": None}), 422)
    problem(api.patch(path, json={"cohorts": [ALL | {"unit": "piece"}], "min_length_m": 1}), 422)
    assert ok(api.get(path)) == changed
    ok(api.delete(path), 204)
    problem(api.get(f"{path}/stock"), 404)


@pytest.mark.parametrize(
    ("cohorts", "field", "words"),
    [
        ([ALL, ALL], "cohorts", "2 cohorts are named"),
        ([ALL | {"replaced_by": "Gone"}], "cohorts", "unknown cohort 'Gone'"),
        (
            [ALL | {"replaced_by": "P"}, {"name": "P", "unit": "piece", "rules": []}],
            "cohorts",
            "cannot replace each other",
        ),
        ([ALL | {"lifetime": UNORDERED}], "cohorts[0].lifetime", "10, 60 and 50"),
        ([{"name": "Old", "rules": []}], "cohorts[0].unit", "required"),
        ([ALL | {"rules": [{"kinds": ["tube"]}]}], "cohorts[0].rules[0].kinds", "'tube'"),
        (
            [ALL | {"rules": [{"kinds": ["pipe"], "materials": ["creosote"]}]}],
            "cohorts[0].rules[0].materials",
            "'creosote'",
        ),
        (
            [ALL | {"rules": [{"line_ids": [str(uuid.UUID(int=1))]}]}],
            "cohorts[0].rules[0].line_ids",
            "no line",
        ),
        (
            [ALL | {"rules": [{"periods": [{"from_year": 1990, "to_year": 1980}]}]}],
            "cohorts[0].rules[0].periods[0]",
            "is after",
        ),
        ([ALL | {"rules": [{"min_failures": 2, "max_failures": 0}]}], "cohorts[0].rules[0]", "min"),
    ],
)
def test_a_bad_cohort_is_named(network, cohorts, field, words):
    [error] = problem(network.post(*cohorts), 422)["errors"]
    assert error["field"] == field
    assert "'Old'" in error["message"]
    assert words in error["message"]


def test_pieces_and_length_never_mix(api, network):
    network.add()
    network.divide({"Mains": {}})
    network.add(kind="switch", material=None, quantity=1)
    for refused in (api.get(f"{network.path}/stock"), network.post(ALL | {"name": "Mains"})):
        detail = problem(refused, 422, "mixed_units")["detail"]
        assert "'Mains'" in detail
        assert "switch" in detail
    assert len(ok(api.get("/v1/cohort-sets", params={"name": network.name}))["items"]) == 1

    switches = {"name": "Switches", "unit": "piece", "rules": [{"kinds": ["switch"]}]}
    ok(api.patch(network.path, json={"cohorts": [switches, ALL]}))
    assert [(c["quantity"], c["share"]) for c in network.stock()["cohorts"]] == [(1, 1), (100, 1)]


def test_a_set_with_no_rules_matches_nothing(api, network):
    network.add()
    made = ok(network.post(ALL | {"rules": []}, private_owners=[]))
    stock = ok(api.get(f"/v1/cohort-sets/{made['id']}/stock"))
    assert (stock["cohorts"][0]["share"], stock["totals"]["unmatched"]["count"]) == (None, 1)
