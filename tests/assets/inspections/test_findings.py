import uuid

import pytest

from tests.assets.inspections.helpers import correction, grade_of, review, send, stored, withdrawal
from tests.assets.inspections.test_import import counts, imported
from tests.support.grid import all_items, make_component, make_pylon, observation, upload
from tests.support.http import ok


def rot(original, sound=None, core=0):
    names = ("original_diameter_mm", "sound_diameter_mm", "rotten_core_diameter_mm")
    return {"measurements": {"pole_rot": dict(zip(names, (original, sound, core), strict=True))}}


@pytest.mark.parametrize(
    ("measured", "cm3", "share"),
    [
        (rot(200), 785.398, 1),  # 250π cm³
        (rot(200, core=100), 736.311, 15 / 16),
        (rot(200, sound=100), 98.175, 1 / 8),
        (rot(250, sound=200, core=100), 736.311, 0.8**3 * 15 / 16),
    ],
)
def test_rot_leaves_this_much_of_the_section_modulus(api, measured, cm3, share):
    item = observation(make_pylon(api), 3, **measured)
    assert upload(api, item, item, item | rot(300)) == ["created", "duplicate", "conflict"]
    found = stored(api, item)["measurements"]["pole_rot"]
    assert found["remaining_section_modulus_cm3"] == pytest.approx(cm3, abs=0.001)
    assert found["remaining_section_modulus_share"] == pytest.approx(share)


def test_an_impossible_finding_is_rejected_by_name(api):
    pylon, id = make_pylon(api), str(uuid.uuid4())
    bad = [
        (rot(200, sound=201), "sound_diameter_mm"),
        (rot(200, core=200), "rotten_core_diameter_mm"),
        (rot(200, sound=150, core=160), "rotten_core_diameter_mm"),
        (rot(25), "original_diameter_mm"),
        (rot(200, sound=0), "sound_diameter_mm"),
        (rot(200) | {"checkpoint": "insulator"}, "pole_rot"),
        ({"latitude": 58.1}, "longitude"),
        ({"climbing_ban": "no"}, "climbing_ban"),
        ({"checklist_version": 2**31}, "checklist_version"),
        ({"id": id, "corrects_id": id}, "corrects_id"),
        ({"withdraws": True, "grade": None}, "corrects_id"),
        ({"withdraws": True, "corrects_id": id}, "grade"),
    ]
    results = send(api, *(observation(pylon, 3) | fields for fields, _ in bad))["results"]
    for result, (_, named) in zip(results, bad, strict=True):
        assert result["status"] == "rejected", result
        assert named in result["detail"]


def test_an_unknown_checklist_or_assignment_loses_nothing(api):
    pylon, assignment = make_pylon(api), str(uuid.uuid4())
    item = observation(pylon, 4, checklist_version=999_999, assignment_id=assignment)
    unknown, first = send(api, item, observation(pylon, 2, checklist_version=1))["results"]
    assert [warning["code"] for warning in unknown["warnings"]] == ["unknown_checklist"]
    assert (unknown["status"], first["status"], first["warnings"]) == ("created", "created", [])
    assert all_items(api, "/v1/observations", assignment_id=assignment) == [stored(api, item)]
    assert grade_of(api, pylon) == 4


def test_two_inspectors_are_both_kept_and_the_later_then_the_worse_counts(api):
    pylon = make_pylon(api)
    upload(api, observation(pylon, 3, inspector="a"), observation(pylon, 2, inspector="b"))
    assert grade_of(api, pylon) == 3
    upload(api, observation(pylon, 2, "2020-06-01T11:00:00+02:00", inspector="b"))
    upload(api, observation(pylon, 4, "2020-06-01T09:00:00+02:00", inspector="a"))
    assert grade_of(api, pylon) == 2
    assert len(all_items(api, "/v1/observations", pylon_id=pylon["id"], inspector="a")) == 2


def test_a_grade_and_its_correction_stay_with_the_pole_that_was_replaced_meanwhile(api):
    pylon = make_pylon(api)
    old = make_component(api, pylon)
    replacement = {"replaced_at": "2021-01-01T00:00:00Z"}
    ok(api.post(f"/v1/components/{old['id']}/replace", json=replacement))
    late = observation(pylon, 5)
    assert upload(api, late, correction(late, 4)) == ["created", "created"]
    assert grade_of(api, pylon) is None
    then = ok(api.get(f"/v1/lines/{pylon['line_id']}/condition", params={"as_of": "2020-12-01"}))
    assert then["mean_grade"] == 4


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_every_field_survives_export_and_import(api, suffix):
    pylon = make_pylon(api)
    first = observation(pylon, 5, latitude=58.123, longitude=8.0000001, **rot(250.5, 200, 100))
    first |= {"unwanted_component": True, "climbing_ban": True, "checklist_version": 1}
    second = correction(first, 2, unwanted_design=True, danger_to_public=True)
    mistaken = observation(pylon, 4, "2021-01-01T00:00:00Z", assignment_id=str(uuid.uuid4()))
    reset, dropped = (observation(pylon, 5, f"1970-01-0{day}T00:00:00Z") for day in (2, 3))
    items = [first, second, mistaken, withdrawal(mistaken), reset, dropped]
    upload(api, *items)
    ok(review(api, dropped, decision="discard"))

    def export(suffix):
        return api.get(f"/v1/exports/observations.{suffix}", params={"pylon_id": pylon["id"]})

    assert counts(imported(api, export(suffix).content)) == [0, 0, 5, 1]
    if suffix == "xlsx":
        return
    table, ids = export("csv").text, {item["id"]: str(uuid.uuid4()) for item in items}
    for old, new in ids.items():
        table = table.replace(old, new)
    assert counts(imported(api, table)) == [5, 0, 0, 1]
    own = {"id", "version", "created_at", "updated_at", "submitted", "corrects_id"}
    for item in items:
        original, copy = stored(api, item), stored(api, {"id": ids[item["id"]]})
        differing = {name for name in original if original[name] != copy[name]} - own
        assert differing == (
            {"held_reason", "reviewed_by", "reviewed_at"} if item is dropped else set()
        )
        assert copy["corrects_id"] == ids.get(original["corrects_id"])
    assert grade_of(api, pylon) == 2


def test_a_table_with_impossible_details_names_row_and_column(api):
    row = f"{make_pylon(api)['external_id']},pole,3,2020-06-01"
    head = "pylon,checkpoint,grade,date,original_diameter_mm,rotten_core_diameter_mm,latitude"
    result = imported(api, f"{head}\n{row},200,200,\n{row},,50,\n{row},,,58\n{row},200,50,\n")
    assert [(error["row"], error["column"]) for error in result["errors"]] == [
        (2, "rotten_core_diameter_mm"),
        (3, "original_diameter_mm"),
        (4, "longitude"),
    ]
