from datetime import date
from uuid import UUID

import pytest

from gridlife.transformers.oil_samples.load import load_samples
from gridlife.transformers.oil_samples.readings import Reading
from tests.support.grid import make_component
from tests.support.http import ok, problem

CASE_2 = {"h2": 4, "ch4": 5, "c2h6": 2, "c2h4": 140, "c2h2": 2, "co": 268, "co2": 5218}


def test_not_reported_below_a_limit_and_zero_stay_apart(unit, db):
    sample = unit.add(ppm={"h2": 0, "c2h2": "< 0.5", "co": None, "ch4": 7})
    assert [sample["ppm"][gas] for gas in ("h2", "c2h2", "co")] == [0, "<0.5", None]
    assert sample["tdcg_ppm"] == 7
    assert unit.add("2021-01-01", oil={"breakdown_kv": ">70"})["tdcg_ppm"] is None
    [[stored]] = load_samples(db, [UUID(unit.id)], date(2020, 3, 1)).values()
    assert stored.ppm == {"h2": Reading(0), "c2h2": Reading(0.5, "<"), "ch4": Reading(7)}


@pytest.mark.parametrize(
    ("fields", "field", "cause"),
    [
        ({"ppm": {"c2h4": -1}}, "ppm.c2h4", "negative"),
        ({"ppm": {"h2": "<-1"}}, "ppm.h2", "negative"),
        ({"ppm": {"h2": "<0"}}, "ppm.h2", "below zero"),
        ({"ppm": {"h2": True}}, "ppm.h2", "write a number"),
        ({"ppm": {"h2": 10**400}}, "ppm.h2", "write a number"),
        ({"oil": {"colour": 8.5}}, "oil.colour", "at most 8"),
        ({"ppm": {"h2": 1}, "sampled_on": "2199-01-01"}, "sampled_on", "future"),
    ],
)
def test_bad_figures_are_refused_by_name(unit, fields, field, cause):
    [error] = problem(unit.post(**fields), 422)["errors"]
    assert error["field"] == field
    assert cause in error["message"]


def test_a_sample_needs_a_reading_a_transformer_and_a_day_of_its_own(api, unit, client_for):
    problem(unit.post(), 422, "no_readings")
    pole = make_component(api)["id"]
    problem(unit.post(ppm={"h2": 1}, transformer_id=pole), 422, "unknown_transformer")
    first = unit.add(ppm={"h2": 1})
    assert first["id"] in problem(unit.post(ppm={"h2": 2}), 409, "already_exists")["detail"]
    unit.add(ppm={"h2": 2}, external_id=unit.name)
    problem(client_for("reader").post(f"/v1/oil-samples/{first['id']}/include"), 403)


def test_the_published_total_that_is_wrong_is_recomputed(unit):
    """Furnes (2016), Table 28, prints 861 for gases that sum to 421."""
    sample = unit.add(ppm=CASE_2, reported_tdcg_ppm=861)
    assert (sample["tdcg_ppm"], sample["reported_tdcg_ppm"]) == (421, 861)
    [warning] = sample["warnings"]
    assert "is 861 ppm, but the gases sum to 421 ppm" in warning["message"]


def test_a_patch_changes_only_what_is_sent_and_can_move_a_sample(api, unit, other):
    url = f"/v1/oil-samples/{unit.add(ppm={'h2': 1, 'co': 2, 'ch4': 3})['id']}"
    moved = ok(api.patch(url, json={"ppm": {"h2": None, "co": "<5"}, "transformer_id": other.id}))
    assert [moved["ppm"][gas] for gas in ("h2", "co", "ch4")] == [None, "<5", 3]
    assert (unit.samples(), other.samples()) == ([], [moved])
    problem(api.patch(url, json={"ppm": {"co": None, "ch4": None}}), 422, "no_readings")
    problem(api.patch(url, json={"remark": "late"}, headers={"If-Match": '"1"'}), 412)


def test_excluding_loses_nothing(api, unit, db):
    sample = unit.add(ppm=CASE_2)
    url = f"/v1/oil-samples/{sample['id']}"
    problem(api.post(f"{url}/exclude", json={"reason": " "}), 422)
    excluded = ok(api.post(f"{url}/exclude", json={"reason": "Air in the syringe."}))
    problem(api.post(f"{url}/exclude", json={"reason": "Again."}), 409, "excluded")
    assert (unit.samples(status="included"), unit.samples(status="excluded")) == ([], [excluded])
    assert load_samples(db, [UUID(unit.id)]) == {UUID(unit.id): []}
    again = ok(api.post(f"{url}/include"))
    assert again | {"version": 1, "updated_at": sample["updated_at"]} == sample
    assert "Air in the syringe." in api.get("/v1/changes", params={"record_id": sample["id"]}).text


def test_a_logged_treatment_lifts_the_warning(api, unit):
    unit.add("2019-03-01", oil={"inhibitor_percent": 0.08})
    assert unit.add(oil={"inhibitor_percent": 0.3})["warnings"]
    measure = {"transformer_id": unit.id, "kind": "inhibitor_top_up", "done_on": "2019-09-01"}
    ok(api.post("/v1/transformer-measures", json=measure), 201)
    assert [sample["warnings"] for sample in unit.samples()] == [[], []]


def test_a_sample_goes_to_the_unit_that_stood_there(api, unit):
    new = {"replaced_at": "2018-06-01T12:00:00+02:00", "external_id": unit.name}
    successor = ok(api.post(f"/v1/components/{unit.id}/replace", json=new))["id"]
    problem(unit.post("2018-06-02", ppm={"h2": 1}), 422, "another_unit_then")
    problem(unit.post("2018-05-31", ppm={"h2": 1}, transformer_id=successor), 422)
    rows = "Trafo;Dato;H2\n@;31.05.2018;90\n@;01.06.2018;5\n@;02.06.2018;1\n"
    result = unit.load(rows, skip_bad_rows=True)
    assert [(error["row"], error["column"]) for error in result["errors"]] == [(3, "Trafo")]
    assert [sample["ppm"]["h2"] for sample in unit.samples()] == [90]
    unit.id = successor
    assert [sample["ppm"]["h2"] for sample in unit.samples()] == [1]
