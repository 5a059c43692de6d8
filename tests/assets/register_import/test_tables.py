"""Tables of lines, pylons and components, and what is wrong or doubtful in them."""

import io

import openpyxl
import pytest

from tests.support import ok
from tests.support.grid import make_component, make_line, make_pylon

FILE = """line,pylon,kind,material,installed_year,latitude,longitude,colour
@,007,pole,creosote,1961,58.2,7.5,brown
@,007,crossarm,steel,1975,58.2,7.5,
@,8,pole,salt,,58.201,7.5,
"""


def counts(level):
    return level["created"], level["updated"], level["unchanged"]


def faults(result):
    return [(error["row"], error["column"]) for error in result["errors"]]


def test_a_file_is_stored_and_a_rerun_leaves_no_trace(grid):
    result = grid.load_twice(FILE)
    assert [counts(c) for c in (result, result["pylons"], result["lines"])] == [
        (3, 0, 0),
        (2, 0, 0),
        (1, 0, 0),
    ]
    pole, _, undated = grid.components()
    assert (pole["installed_year"], pole["quantity"], pole["unit"]) == (1961, 1, "piece")
    assert (pole["attributes"], undated["installed_year"]) == ({"colour": "brown"}, None)
    assert [p["external_id"] for p in grid.pylons()] == ["007", "8"]
    log = ok(grid.api.get("/v1/changes", params={"record_id": pole["id"]}))["items"]
    assert [change["action"] for change in log] == ["created"]


def test_a_norwegian_file_says_the_same(grid):
    grid.load(FILE)
    text = "Mastelista\n\nLinje;Mast;Komponenttype;Materiale;Byggeår;Breddegrad;Lengdegrad\n"
    text += f"{grid.name};007;Stolpe;Kreosotimpregnert;1961;58,2;7,5\n"
    result = grid.load(text.encode("cp1252"))
    assert (counts(result), counts(result["pylons"])) == ((0, 0, 1), (0, 0, 1))


def test_a_changed_year_corrects_and_absent_columns_are_left_alone(grid):
    grid.load(FILE)
    before = grid.components()[0]
    assert counts(grid.load("line,pylon,kind,installed_year,x1\n@,007,pole,1963,a")) == (0, 1, 0)
    after = grid.components()[0]
    assert (after["id"], after["installed_year"], after["material"]) == (
        before["id"],
        1963,
        "creosote",
    )
    assert after["attributes"] == {"colour": "brown", "x1": "a"}
    assert grid.pylons()[0]["latitude"] == 58.2
    grid.load("line,pylon,kind,material,colour\n@,007,pole,,")
    assert [grid.components()[0][f] for f in ("material", "attributes")] == [None, {"x1": "a"}]


def test_every_bad_row_is_listed_and_stops_the_rest_unless_skipped(grid):
    bad = """line,pylon,kind,material,installed_year,voltage_kv,replaces
@,1,pole,creosote,1961,22,
@,2,pole,oak,1961,22,
@,3,pole,salt,2199,22,
@,4,pole,salt,1961,11,
@,1,pole,salt,1961,22,
,5,pole,salt,1961,,
@,6,pole,salt,1990,,@-nothing
@,7,,salt,1961,,
"""
    expected = [
        (3, "material"),
        (4, "installed_year"),
        (5, "voltage_kv"),
        (6, "component"),
        (7, "line"),
        (8, "replaces"),
        (9, "kind"),
    ]
    result = grid.load(bad)
    assert (result["applied"], counts(result), faults(result)) == (False, (0, 0, 0), expected)
    assert (result["warnings"][0]["code"], grid.line()) == ("bad_rows", None)
    result = grid.load(bad, skip_bad_rows=True)
    assert (result["applied"], counts(result), faults(result)) == (True, (1, 0, 0), expected)
    assert [pylon["external_id"] for pylon in grid.pylons()] == ["1"]


def test_a_dry_run_counts_and_stores_nothing(grid):
    result = grid.load(FILE, dry_run=True)
    assert (result["applied"], counts(result), grid.line()) == (False, (3, 0, 0), None)


@pytest.mark.parametrize(
    "content",
    [b"%PDF-1.7 no", b"kind,material\npole,salt", b'{"features": [{"type": ', b'{"a": 1}'],
)
def test_an_unreadable_file_fails_the_job(grid, content):
    job = grid.job(content)
    assert (job["status"], job["error"]["status"]) == ("failed", 422)


def test_rows_for_a_line_a_pylon_a_cable_and_a_site(grid):
    grid.load_twice("""line,pylon,kind,site,component,installed_year,quantity,municipality
@,,,,,1950,,Vennesla
@,1,,,,1955,,Vennesla
@,2,,,,1956,,Iveland
@,,cable,,,1980,"120,5",
,,transformer,@-site,@-T,1999,,Iveland
""")
    line, pylons, [cable] = grid.everything()
    assert (line["installed_year"], line["municipality"]) == (1950, "Vennesla")
    assert [(p["installed_year"], p["municipality"]) for p in pylons] == [
        (1955, None),
        (1956, "Iveland"),
    ]
    assert (cable["pylon_id"], cable["quantity"], cable["unit"]) == (None, 120.5, "m")
    [found] = ok(grid.api.get("/v1/components", params={"external_id": f"{grid.name}-T"}))["items"]
    assert (found["line_id"], found["attributes"]) == (None, {"municipality": "Iveland"})


@pytest.mark.slow
def test_components_made_through_the_api_are_matched(grid):
    line = make_line(grid.api, external_id=grid.name)
    first, second, third = (make_pylon(grid.api, line, external_id=name) for name in "123")
    make_component(grid.api, first)
    make_component(grid.api, second, external_id=f"{grid.name}-B")
    old = make_component(grid.api, third)
    when = {"replaced_at": "2020-06-01T10:00:00Z"}
    ok(grid.api.post(f"/v1/components/{old['id']}/replace", json=when))
    head = "line,pylon,kind,component,installed_year\n"
    result = grid.load_twice(head + "@,1,pole,@-A,1960\n@,2,pole,,1960\n@,3,pole,,2020")
    assert (counts(result), len(grid.components())) == ((0, 1, 2), 4)
    stale = grid.load(head + "@,3,pole,,1960")
    assert (counts(stale), stale["warnings"][0]["code"]) == ((0, 0, 1), "still_retired")
    assert faults(grid.load(head + "@,3,pole,,1961")) == [(2, "installed_year")]
    make_component(grid.api, first)
    assert faults(grid.load(head + "@,1,pole,,1960\n@,1,pole,@-B,1960")) == [
        (2, "component"),
        (3, "component"),
    ]


def test_quality_is_reported_on_the_page_and_in_the_workbook(grid):
    result = grid.load("""line,pylon,kind,installed_year,latitude,longitude
@,<b>1,pole,1900,58.2,7.5
@,2,pole,,58.201,7.5
@,3,pole,1970,58.201,7.5
@,3,pole,1970,58.201,7.5
@,4,pole,1970,59.201,7.5
""")
    found = {(f["code"], f["row"]): f["value"] for f in result["quality"]["findings"]}
    assert found == {
        ("placeholder_year", 2): 1900,
        ("missing_year", 3): None,
        ("duplicate_row", 5): 4,
        ("duplicate_position", 3): None,
        ("duplicate_position", 4): None,
        ("far_from_line", 6): pytest.approx(111_400, rel=0.003),
    }
    assert grid.components()[0]["installed_year"] is None
    job = f"/v1/jobs/{grid.last['id']}"
    page = grid.api.get(f"{job}/report", params={"lang": "nb"}).text
    assert "Langt fra linjen" in page
    assert "&lt;b&gt;1" in page
    book = openpyxl.load_workbook(io.BytesIO(grid.api.get(f"{job}/result.xlsx").content))
    assert book["Quality"].max_row == 7


def test_a_total_or_a_note_under_the_table_does_not_pass_as_a_line(grid):
    result = grid.load("line,length_km\n@,2\n@-2,3\nSum:,5", dry_run=True)
    assert faults(result) == [(4, "line")]
    result = grid.load(
        "line,pylon,kind,installed_year\n@,,,\n@,1,pole,1960\nUtskrift @", dry_run=True
    )
    [warning] = [w for w in result["warnings"] if w["code"] == "bare_lines"]
    assert warning["values"] == {"count": 1, "row": 4, "line": f"Utskrift {grid.name}"}
    page = grid.api.get(f"/v1/jobs/{grid.last['id']}/report", params={"lang": "nb"}).text
    assert f"«Utskrift {grid.name}» i rad 4" in page
