import pytest
from pyproj import Geod

from gridlife.assets.register import geometry
from tests.support.grid import all_items, make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, problem, unique


def course(*positions):
    return {"type": "LineString", "coordinates": [list(position) for position in positions]}


def ids(api, resource, **query):
    return [item["id"] for item in all_items(api, f"/v1/{resource}", **query)]


def of(*records):
    return [record["id"] for record in records]


def test_lengths_and_distances_are_those_of_the_ellipsoid():
    # At 60° on WGS 84, a degree of latitude is 111,412 m and one of longitude 55,800 m.
    meridian = course((8, 59.5), (8, 60.5))
    assert geometry.length_km(meridian) == pytest.approx(111.412, abs=0.001)
    assert geometry.distance_to_line_m(meridian, 8.01, 60) == pytest.approx(558.0, abs=0.1)
    twice = {"type": "MultiLineString", "coordinates": [meridian["coordinates"]] * 2}
    assert geometry.length_km(twice) == pytest.approx(222.824, abs=0.002)


@pytest.mark.parametrize(
    "bad",
    [
        course((8, 60)),
        course((440000, 6450000), (8, 60)),
        {"type": "Point", "coordinates": [8, 60]},
    ],
)
def test_a_bad_geometry_is_refused(api, bad):
    assert "geometry" in problem(api.post("/v1/lines", json={"geometry": bad}), 422)["detail"]


def test_a_line_is_found_between_its_vertices(api):
    town = unique("town")
    crossing = make_line(api, municipality=town, geometry=course((20, 69.9), (20.2, 70.1)))
    bend = [[20, 69.9], [20, 70.1], [20.2, 70.1]]
    make_line(api, municipality=town, geometry={"type": "MultiLineString", "coordinates": [bend]})
    by_pylon = make_line(api, municipality=town)
    make_pylon(api, by_pylon, latitude=70, longitude=20.1)
    cable = ok(api.post("/v1/components", json={"line_id": crossing["id"], "kind": "cable"}))
    make_component(api, make_pylon(api, crossing, latitude=69.9, longitude=20))

    near = {"near_latitude": 70, "near_longitude": 20.1, "radius_m": 100}
    for area in ({"bbox": "20.09,69.99,20.11,70.01"}, near):
        assert ids(api, "lines", municipality=town, **area) == of(crossing, by_pylon)
        assert ids(api, "components", municipality=town, **area) == of(cable)


@pytest.mark.parametrize("radius_m", [50, 80_000])
def test_nearness_is_right_in_every_direction_in_the_far_north(api, radius_m):
    line, inside = make_line(api), []
    for bearing in (0, 80, 180, 270):
        for margin in (-0.1, 0.1):
            longitude, latitude, _ = Geod(ellps="WGS84").fwd(25, 71, bearing, radius_m + margin)
            pylon = make_pylon(api, line, latitude=latitude, longitude=longitude)
            inside += of(pylon) if margin < 0 else []
    near = {"near_latitude": 71, "near_longitude": 25, "radius_m": radius_m}
    assert ids(api, "pylons", line_id=line["id"], **near) == inside


def test_a_pylons_own_municipality_comes_before_its_lines(api):
    home, away = unique("Ås"), unique("Øyer")
    line = make_line(api, municipality=home)
    pylons = {home: make_pylon(api, line), away: make_pylon(api, line, municipality=away)}
    poles = {town: make_component(api, pylon) for town, pylon in pylons.items()}
    for town in (home, away):
        assert ids(api, "lines", municipality=town) == of(line)
        assert ids(api, "pylons", municipality=town) == of(pylons[town])
        assert ids(api, "components", municipality=town) == of(poles[town])


def test_grades_kinds_and_years_filter_across_pages(api):
    town = unique("town")
    line = make_line(api, municipality=town)
    pylons = [make_pylon(api, line) for _ in range(8)]
    poles = [make_component(api, p, installed_year=1950 + n) for n, p in enumerate(pylons)]
    given = [5, 1, 1, 1, 1, 4, 5]
    upload(
        api, *map(observation, pylons, given), observation(pylons[1], 5, checkpoint="foundation")
    )
    new = ok(api.post(f"/v1/components/{poles[6]['id']}/replace", json={"material": "steel"}))
    here = {"municipality": town, "limit": 1}

    shown = all_items(api, "/v1/components", line_external_id=line["external_id"])
    assert [item["grade"] for item in shown] == [5, 1, 1, 1, 1, 4, None, None]
    assert ids(api, "components", min_grade=4, **here) == of(poles[0], poles[5])
    assert ids(api, "components", max_grade=4, min_installed_year=1954, **here) == of(*poles[4:6])
    assert ids(api, "pylons", grade=5, **here) == of(*pylons[:2])
    assert ids(api, "pylons", grade=5, kind="pole", **here) == of(pylons[0])
    assert ids(api, "pylons", material="steel", **here) == [new["pylon_id"]]
    assert ids(api, "lines", grade=4, material="creosote", **here) == of(line)
    assert ids(api, "lines", grade=4, material="steel", **here) == []


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("bbox=8,58,7,59", "lower ones first"),
        ("bbox=nan,58,9,59", "degrees"),
        ("bbox=8,58", "west,south,east,north"),
        ("near_latitude=58&radius_m=5", "together"),
        ("min_grade=4&max_grade=2", "above"),
        ("kind=stolpe", "unknown kind"),
        ("kind=pole&material=feal", "unknown material"),
    ],
)
def test_a_bad_filter_names_its_cause(api, query, cause):
    assert cause in problem(api.get(f"/v1/components?{query}"), 422)["detail"]


def test_statistics_count_each_thing_once_and_show_the_unknown(api):
    line = make_line(api, length_km=2, installed_year=1969, municipality="Ås")
    pylons = [make_pylon(api, line, installed_year=1970) for _ in range(4)]
    pylons.append(make_pylon(api, line, municipality="Vestby"))
    for pylon, material in zip(pylons, ["cu", "cu", "feal"], strict=False):
        make_component(api, pylon, kind="conductor", material=material)
    pole = make_component(api, pylons[4], installed_year=1950)
    ok(api.post(f"/v1/components/{pole['id']}/replace", json={"replaced_at": "2001-06-01T00:00Z"}))
    ok(api.post("/v1/components", json={"line_id": line["id"], "kind": "cable", "quantity": 250}))

    result = ok(api.get("/v1/register/statistics", params={"line_id": line["id"]}))

    def table(name, *columns):
        return [tuple(row[column] for column in columns) for row in result[name]]

    counts = ("length_km", "pylons", "components")
    assert table("by_period", "first_year", *counts) == [
        (1960, 2, 0, 3),
        (1970, 0, 4, 0),
        (2000, 0, 0, 1),
        (None, 0, 1, 1),
    ]
    assert table("by_municipality", "municipality", *counts) == [
        ("Vestby", 0, 1, 1),
        ("Ås", 2, 4, 4),
    ]
    assert ("cable", None, 0.25) in table("by_material", "kind", "material", "length_km")
    lengths = table("by_conductor_material", "material", "length_km")
    assert lengths == [("cu", 1), ("feal", 0.5), (None, 0.5)]


def test_statistics_measure_a_line_that_has_no_stated_length(api):
    line = make_line(api, geometry=course((8, 59.5), (8, 60.5)))
    result = ok(api.get("/v1/register/statistics", params={"line_id": line["id"]}))
    assert result["total"]["length_km"] == pytest.approx(111.412, abs=0.001)
    assert [notice["code"] for notice in result["warnings"]] == ["length_from_geometry"]
