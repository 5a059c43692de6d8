"""GeoJSON and coordinate systems."""

import json
from collections import Counter
from statistics import median

import pytest
from sqlalchemy import text


def feature(shape, coordinates, **properties):
    geometry = shape and {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": features} | more)


@pytest.mark.slow
def test_the_lines_of_nve_import_as_they_are(grid, shared_data, db):
    content = (shared_data / "nve" / "agder_overhead_lines.geojson").read_bytes()
    result = grid.load(content)
    assert (result["errors"], result["quality"]["placeholder_years"]) == ([], 80)
    reported = [f["line"] for f in result["quality"]["findings"] if f["code"] == "placeholder_year"]
    given = [line["properties"] for line in json.loads(content)["features"]]
    assert reported == [line["lokalID"] for line in given if line["driftsattaar"] == 1900]
    assert grid.load(content)["lines"]["unchanged"] == 768
    ids = [line["properties"]["lokalID"] for line in json.loads(content)["features"]]
    lines = db.execute(
        text("SELECT * FROM lines WHERE external_id = ANY(:ids)"), {"ids": ids}
    ).all()
    assert Counter(line.voltage_kv for line in lines) == {22: 676, 24: 92}
    assert sum(line.length_km for line in lines) == pytest.approx(419.169, abs=0.0005)
    assert sum(len(part) for line in lines for part in line.geometry["coordinates"]) == 5992
    assert sum(len(line.geometry["coordinates"]) > 1 for line in lines) == 9
    by_source = sum(line.attributes["SHAPE_Length"] for line in lines) / 1000
    assert by_source == pytest.approx(420.001, abs=0.0005)
    years = [line.installed_year for line in lines if line.installed_year is not None]
    assert (len(years), min(years), median(years), max(years)) == (688, 1921, 1990, 2019)
    assert set(lines[0].attributes) == {"objektType", "SHAPE_Length"}


def test_features_in_utm(grid):
    """On zone 32's central meridian, 9° east, the map's scale is 0.9996."""
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}}
    result = grid.load_twice(
        collection(
            feature("LineString", [[500_000, 6_650_000], [500_000, 6_651_000]], id="@", name="Ås"),
            feature(
                "Point", [500_000, 6_650_500], line="@", id=1, kind="pole", installed_year=1970
            ),
            feature("Point", [502_000, 6_650_500], line="@", pylon="2"),
            feature(None, None, line="@", pylon="3"),
            crs=crs,
        )
    )
    line, pylons, [pole] = grid.everything()
    assert (line["name"], line["length_km"]) == ("Ås", pytest.approx(1 / 0.9996, abs=1e-6))
    assert (pylons[0]["longitude"], pylons[2]["latitude"]) == (pytest.approx(9), None)
    assert pole["pylon_id"] == pylons[0]["id"]
    [far] = result["quality"]["findings"]
    assert (far["pylon"], far["value"]) == ("2", round(2000 / 0.9996))


@pytest.mark.parametrize(
    ("cells", "epsg", "cause"),
    [
        ({"latitude": 7.5, "longitude": 58.2}, None, "swapped"),
        ({"easting": 6_650_000, "northing": 500_000}, 25833, "swapped"),
        ({"easting": 500_000, "northing": 6_650_000}, None, "state `epsg`"),
        ({"easting": 7.5, "northing": 58.2}, 25832, "outside the area"),
        ({"latitude": 58.2}, None, "give both"),
    ],
)
def test_wrong_coordinates_are_named(grid, cells, epsg, cause):
    [error] = grid.push({"line": "@", "pylon": "1"} | cells, epsg=epsg)["errors"]
    assert cause in error["message"]


def test_a_measured_length_follows_the_geometry_and_a_stated_one_stays(grid):
    def length(north, **properties):
        grid.push(feature("LineString", [[9, 0], [9, north]], line=grid.name, **properties))
        return grid.line()["length_km"]

    assert [length(0.01), length(0.02)] == pytest.approx([1.10574, 2.21149], abs=1e-5)
    assert [length(0.02, length_km=3), length(0.03)] == [3, 3]
