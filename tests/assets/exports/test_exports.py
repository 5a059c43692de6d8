import csv
import io
import uuid

import pytest

from gridlife.server.examples import demo_grid
from tests.support.grid import all_items, make_component, make_line, make_pylon, observation, upload
from tests.support.http import finish, ok, problem, unique

COURSE = {"type": "LineString", "coordinates": [[8.1, 58.1], [8.100000000000001, 58.102, 12.5]]}
FORMULA = '=HYPERLINK("x";"å")'


def export(api, name, **query):
    response = api.get(f"/v1/exports/{name}", params=query)
    assert response.status_code == 200, response.text
    return response


def imported(api, name, content):
    job = finish(api, ok(api.post(f"/v1/imports/{name}", content=content), 202))
    assert job["status"] == "succeeded", job
    result = ok(api.get(f"/v1/jobs/{job['id']}/result"))
    assert result["errors"] == []
    return result


def stored(api, resource, *ignored, **query):
    ignored = {"version", "created_at", "updated_at", *ignored}
    return {
        item["id"]: {name: value for name, value in item.items() if name not in ignored}
        for item in all_items(api, f"/v1/{resource}", **query)
    }


def awkward_grid(api):
    """Returns the filter that finds it."""
    town = unique("Tromsø")
    attributes = {"code": "007", "=sum": FORMULA, "nested": {"list": [1, 2.5, None, True]}}
    fields = {"municipality": town, "attributes": attributes, "length_km": 0.1 + 0.2}
    line = make_line(api, name=FORMULA, geometry=COURSE, installed_year=1901, **fields)
    nameless = make_line(api, external_id=None, municipality=town)
    make_line(api, external_id=f"00{uuid.uuid4().int}", municipality=town, owner="-")
    place = {"latitude": 58.100000000000016, "longitude": 8.1, "attributes": attributes}
    pylon = make_pylon(api, line, external_id="007", sequence=0, **place)
    make_pylon(api, line, external_id="7", installed_year=1971)
    old = make_component(api, pylon, external_id=unique("+47"), attributes=attributes)
    make_component(api, pylon, kind="insulator", material=None, installed_year=None)
    make_component(api, pylon, kind="insulator", material="glass", quantity=3)
    make_component(api, make_pylon(api, nameless, external_id=None))
    ok(api.post("/v1/components", json={"line_id": line["id"], "kind": "cable"}))
    gone = make_pylon(api, line, external_id="@gone")
    make_component(api, gone)
    ok(api.post(f"/v1/pylons/{gone['id']}/retire", json={"reason": "storm"}))
    for when in ("2001-06-01T10:00:00.123456Z", "2010-12-31T23:30:00Z"):
        old = ok(api.post(f"/v1/components/{old['id']}/replace", json={"replaced_at": when}))
    upload(
        api,
        observation(pylon, 4, remark=FORMULA + "\nsecond line"),
        observation(None, 2, "2021-06-01T10:00:00.5Z", component_id=old["id"], scale="5-is-new"),
        observation(pylon, None, checkpoint="clearance", answer=False, inspector="007"),
    )
    return {"municipality": town, "status": "all"}, {"line_id": line["id"]}


def test_exports_import_again_without_loss(api, new_stack):
    fresh = new_stack().client()
    for suffix in ("csv", "xlsx", "geojson"):
        assets, seen = awkward_grid(api)
        register = export(api, f"register.{suffix}", **assets).content

        for content in (register, export(api, f"register.{suffix}", **seen).content):
            again = imported(api, "register", content)
            for counts in (again, again["lines"], again["pylons"]):
                assert (counts["created"], counts["updated"]) == (0, 0), suffix

        assert imported(fresh, "register", register)["created"] == 8
        table = f"observations.{suffix.replace('geojson', 'csv')}"
        assert imported(fresh, "observations", export(api, table, **seen).content)["created"] == 3
        again = imported(fresh, "observations", export(fresh, table, **seen).content)
        assert (again["created"], again["unchanged"]) == (0, 3)
        for resource in ("lines", "pylons", "components"):
            assert stored(fresh, resource, **assets) == stored(api, resource, **assets), suffix
        before = stored(api, "observations", "submitted", **seen)
        assert stored(fresh, "observations", "submitted", **seen) == before

    site = {"site": "=A1", "kind": "transformer"}
    ok(fresh.post("/v1/components", json=site))
    again = imported(fresh, "register", export(fresh, "register.csv", kind="transformer").content)
    assert (again["created"], again["updated"], again["unchanged"]) == (0, 0, 1)


def test_the_demo_grids_files_import(api, tmp_path):
    register, surveys, _ = demo_grid.write_files(tmp_path, 40, seed=987)
    assert imported(api, "register", register.read_bytes())["pylons"]["created"] == 40
    rows = len(surveys.read_text().splitlines()) - 1
    assert imported(api, "observations", surveys.read_bytes())["created"] == rows > 0


def test_a_filtered_map_holds_the_grades_and_what_they_sit_on(api):
    _, line = awkward_grid(api)
    course, pole = export(api, "register.geojson", min_grade=4, **line).json()["features"]
    assert course["geometry"] == COURSE
    assert pole["geometry"] == {"type": "Point", "coordinates": [8.1, 58.100000000000016]}
    shown = pole["properties"]
    assert (shown["pylon"], shown["grade"], shown["pylon_grade"]) == ("007", 4, 4)
    assert not any(isinstance(value, dict | list) for value in shown.values())
    assert export(api, "register.geojson", grade=1, **line).json()["features"] == []


def test_no_csv_cell_starts_a_formula(api):
    assets, _ = awkward_grid(api)
    rows = csv.reader(io.StringIO(export(api, "register.csv", **assets).text))
    cells = [cell for row in rows for cell in row]
    assert f"'{FORMULA}" in cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_xlsx_refuses_what_a_cell_would_cut_short(api):
    line = make_line(api, attributes={"notes": "x" * 40_000})
    refused = api.get("/v1/exports/register.xlsx", params={"line_id": line["id"]})
    assert line["external_id"] in problem(refused, 422, "too_large_for_xlsx")["detail"]


@pytest.mark.parametrize("name", ["register.csv", "observations.xlsx"])
def test_exports_are_closed_to_inspectors(client_for, name):
    problem(client_for("inspector").get(f"/v1/exports/{name}"), 403)
