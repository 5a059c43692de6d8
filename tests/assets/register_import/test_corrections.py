"""A second, partial or corrected file must not spoil what the first one stored."""

import json

import pytest


def municipalities(grid):
    line = grid.line()["municipality"]
    return line, {p["external_id"]: p["municipality"] or line for p in grid.pylons()}


@pytest.mark.slow
def test_a_pylon_across_the_border_moves_no_other(grid):
    head = "line,pylon,municipality\n"
    grid.load_twice(head + "@,3,Asker\n@,1,Oslo\n@,2,Oslo")
    crossing = ("Oslo", {"1": "Oslo", "2": "Oslo", "3": "Asker"})
    assert municipalities(grid) == crossing
    grid.load_twice(head + "@,3,Asker")
    assert municipalities(grid) == crossing
    grid.load_twice(head + "@,3,Oslo")
    assert municipalities(grid) == ("Oslo", dict.fromkeys("123", "Oslo"))
    grid.load_twice(head + "@,1,Frogn\n@,2,Frogn\n@,3,Frogn")
    assert municipalities(grid) == ("Frogn", dict.fromkeys("123", "Frogn"))


def feature(form, coordinates, **properties):
    shape = {"type": form, "coordinates": coordinates}
    return {"type": "Feature", "geometry": shape, "properties": {"line": "@"} | properties}


def collection(*features, **more):
    return json.dumps({"type": "FeatureCollection", **more, "features": features})


def test_a_span_does_not_shorten_its_line(grid):
    grid.load(collection(feature("LineString", [[8, 58], [8.01, 58]])))
    whole, span = grid.line(), [[8, 58], [8.001, 58]]
    grid.load_twice(collection(feature("LineString", span, pylon="1", kind="conductor")))
    assert grid.line() == whole
    assert grid.components()[0]["attributes"]["geometry"]["coordinates"] == span


def test_a_file_that_names_wgs_84_is_still_checked_for_swapped_degrees(grid):
    crs = {"type": "name", "properties": {"name": "EPSG:4326"}}
    [error] = grid.load(collection(feature("Point", [58, 8], pylon="1"), crs=crs))["errors"]
    assert "swapped" in error["message"]


def test_a_placeholder_neither_retires_nor_renovates(grid):
    result = grid.load_twice(
        "Linje;Mast;Komponenttype;Byggeår;Nedlagt;Renovert\n"
        "@;1;Stolpe;;1900;\n@;2;Stolpe;1900;;1900"
    )
    assert result["quality"]["placeholder_years"] == 3
    assert [(c["installed_year"], c["retired_at"]) for c in grid.components()] == [(None, None)] * 2


@pytest.mark.slow
def test_a_changed_renovation_year_corrects_both_lives(grid):
    for year in (1990, 1995, 1985):
        grid.load_twice(f"line,pylon,kind,installed_year,renovert\n@,1,pole,1960,{year}")
        first, second = grid.components()
        assert (first["installed_year"], first["retired_at"][:4]) == (1960, str(year))
        assert (second["installed_year"], second["retired_at"]) == (year, None)


def test_a_material_with_no_kind_is_warned_of(grid):
    result = grid.load("Linje;Mast;Slag;Materiale\n@;1;Stolpe;Stål")
    [warning] = [w for w in result["warnings"] if w["code"] == "kept_as_attribute"]
    assert warning["values"] == {"column": "Materiale", "level": "component"}
