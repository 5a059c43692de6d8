"""Replacements, retirements and renovations."""

import uuid

import pytest

HEAD = "line,pylon,kind,component,material,installed_year,replaces\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "replaces"),
    [("@-A", "@-B", "@-A"), ("@-A", "@-A", "@-A"), ("@-A", "", "@-A"), ("", "", "ja")],
)
@pytest.mark.parametrize("together", [False, True])
def test_replaces_retires_the_old_one_once(grid, old, new, replaces, together):
    first = f"@,1,pole,{old},salt,1960,\n"
    if not together:
        grid.load(HEAD + first)
    grid.load_twice(HEAD + first * together + f"@,1,pole,{new},,2020,{replaces}")
    before, after = grid.components()
    assert (before["installed_year"], before["retirement_reason"]) == (1960, "replaced")
    assert before["retired_at"] == after["installed_at"]
    assert before["retired_at"].startswith("2020-12-31")
    assert (after["replaces_id"], after["material"], after["quantity"]) == (before["id"], "salt", 1)
    assert after["retired_at"] is None


def test_impossible_replacements_are_refused(grid):
    grid.load(HEAD + "@,1,pole,@-A,salt,1960,\n@,2,pole,@-B,salt,1960,")
    result = grid.load(
        HEAD + "@,1,pole,@-C,,1950,@-A\n@,3,pole,@-D,,2000,@-B\n"
        "@,4,pole,@-E,,2000,@-F\n@,4,pole,@-F,,2000,@-E"
    )
    assert [error["row"] for error in result["errors"]] == [2, 3, 4, 5]
    assert "circle" in result["errors"][-1]["message"]


def test_a_pipe_register_imports_with_its_history(grid):
    result = grid.load_twice("""\
line;component;kind;length_m;installed_year;retired_year;renovated_year
@;@-1;Rør;80;1930;1988;
@;@-2;Rør;45;1955;;2004
@;@-3;Rør;10;1955;03.05.2015;1990
@;@-1;Rør;82;1988;;
""")
    assert result["created"] == 6
    assert [
        (
            c["external_id"][-1],
            c["quantity"],
            c["installed_year"],
            (c["retired_at"] or "")[:10],
            bool(c["replaces_id"]),
        )
        for c in grid.components()
    ] == [
        ("1", 80, 1930, "1988-12-31", False),
        ("2", 45, 1955, "2004-12-31", False),
        ("2", 45, 2004, "", True),
        ("3", 10, 1955, "1990-12-31", False),
        ("3", 10, 1990, "2015-05-03", True),
        ("1", 82, 1988, "", False),
    ]


def test_retiring_a_pylon_takes_its_components_and_admits_no_more(grid):
    grid.push({"line": "@", "pylon": "1", "kind": "pole", "installed_year": 1990})
    assert grid.push({"line": "@", "pylon": "1", "retired_at": 1980})["bad_rows"] == 1
    assert grid.load_twice("line,pylon,retired_at\n@,1,2020")["retired"] == 1
    assert grid.components("in_service") == []
    late = grid.push({"line": "@", "pylon": "1", "kind": "guy"})
    assert "was retired on 2020-12-31" in late["errors"][0]["message"]


def test_records_without_external_ids_keep_their_uuids_and_links(grid):
    pylon, old, new = (str(uuid.uuid4()) for _ in range(3))
    grid.load_twice(f"""line,pylon_uuid,component_uuid,kind,installed_at,retired_at,replaces_uuid,pylon_attributes
@,{pylon},{new},pole,2001-02-03T04:05:06.7Z,,{old},"{{""a"": [1]}}"
@,{pylon},{old},pole,1970-01-02T00:00:00Z,2001-02-03T04:05:06.7Z,,
""")
    assert [(p["id"], p["attributes"]) for p in grid.pylons()] == [(pylon, {"a": [1]})]
    assert {c["id"]: c["replaces_id"] for c in grid.components()} == {old: None, new: old}


@pytest.mark.slow
@pytest.mark.parametrize("form", ["csv", "xlsx", "geojson"])
def test_a_stored_year_1900_survives_its_own_export(grid, form):
    grid.load(
        """line,line_installed_year,pylon,pylon_installed_year,kind,installed_year,installed_at,replaces
@,1900,1,1900,pole,1900,1900-06-01,
@,1900,1,1900,guy,1900,,
@,1900,1,1900,guy,1950,,yes
@,1900,2,1900,,,,
""",
        placeholder_years=[1901],
    )
    line, pylons, components = before = grid.everything()
    assert [r["installed_year"] for r in (line, *pylons, *components)] == [1900] * 5 + [1950]
    query = {"line_id": line["id"], "status": "all"}
    grid.load_twice(grid.api.get(f"/v1/exports/register.{form}", params=query).content)
    assert grid.everything() == before


def test_a_placeholder_erases_no_year_and_finds_its_component(grid):
    head = "line,pylon,kind,installed_year,replaces\n"
    stored = "@,1,pole,1900,\n@,1,pole,1950,yes\n@,2,pole,1960,\n"
    grid.load(head + stored, placeholder_years=[1901])
    result = grid.load_twice(head + "@,1,pole,1900,\n@,2,pole,1900,\n@,3,pole,1900,")
    assert (result["unchanged"], result["updated"], result["created"]) == (2, 0, 1)
    assert [c["installed_year"] for c in grid.components()] == [1900, 1950, 1960, None]
