"""The line's map and strip, and the risk matrix, read back from their SVG."""

import math
from xml.etree import ElementTree

import pytest

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Panel, Stop

EN = Locale("en")
KEYS = {grade: f"grade {grade}" for grade in range(1, 6)}


def route(svg):
    return [tuple(map(float, p.split(","))) for p in svg.find("polyline").get("points").split()]


def lightness(colour):
    red, green, blue = bytes.fromhex(colour[1:])
    return 0.299 * red + 0.587 * green + 0.114 * blue


def test_a_map_keeps_distances_and_its_scale_bar_and_north_arrow_agree():
    # At 60° north a degree of latitude is 111.2 km and one of longitude half that.
    stops = [
        Stop("a", 1, 60, 10),
        Stop("b", 2, 60 + 0.3 / 111.2, 10),
        Stop("c", 3, 60 + 0.3 / 111.2, 10 + 0.4 / 55.6),
    ]
    svg = ElementTree.fromstring(report.line_map(EN, stops, KEYS, "Map"))
    a, b, c = route(svg)
    bar = svg.find("path[@class='scale']").get("d")
    [label] = [text.text for text in svg.iter("text") if text.text.endswith("\xa0m")]
    metres_per_pixel = float(label.split()[0]) / (float(bar.split("H")[1].split("v")[0]) - 1)
    sides = [math.dist(*side) * metres_per_pixel for side in ((a, b), (b, c), (a, c))]
    assert sides == pytest.approx([300, 400, 500], rel=0.005)

    turn = float(svg.find("path[@transform]").get("transform").split("rotate(")[1][:-1])
    north = math.degrees(math.atan2(b[0] - a[0], a[1] - b[1]))
    east = math.degrees(math.atan2(c[0] - b[0], b[1] - c[1]))
    assert (north - turn + 180) % 360 == pytest.approx(180, abs=1)
    assert (east - north) % 360 == pytest.approx(90, abs=1)


@pytest.mark.parametrize("count", [2, 20, 500])
def test_every_pylon_is_drawn_inside_the_figure(count):
    stops = [
        Stop(f"P{n}", n % 5 + 1, 60 + n / 1e3, 10 + math.sin(n / 40) / 20) for n in range(count)
    ]
    names = [stop.name for stop in stops]
    drawn = ElementTree.fromstring(report.line_map(EN, stops, KEYS, "Map"))
    strip = ElementTree.fromstring(
        report.grade_strip(names, [("Pole", [stop.grade for stop in stops])], KEYS, "Strip")
    )
    corners = [(float(cell.get("x")), float(cell.get("y"))) for cell in strip.iter("rect")]
    for svg, points in ((drawn, route(drawn)), (strip, corners)):
        _, _, width, height = map(float, svg.get("viewBox").split())
        assert sorted(title.text for title in svg.iter("title")) == sorted(names)
        assert all(0 <= x <= width and 0 <= y <= height for x, y in points)
        assert height < 700  # A printed page holds about 1,000.


def test_a_worse_grade_is_darker_in_greyscale():
    svg = ElementTree.fromstring(
        report.grade_strip(list("abcde"), [("", range(1, 6))], {}, "Strip")
    )
    shades = [lightness(cell.get("fill")) for cell in svg.iter("rect")]
    assert all(shades[n] - shades[n + 1] > 20 for n in range(4))


def test_a_hazard_lies_in_the_cell_of_its_probability_and_consequence():
    zones = [["green", "green", "yellow"], ["green", "red", "red"]]
    panel = Panel("Before", {(0, 2): ["7"]})
    chart = report.risk_matrices(EN, ["rare", "common"], list("abc"), zones, [panel], "Safety")
    svg = ElementTree.fromstring(chart)
    [mark] = [text for text in svg.iter("text") if text.text == "7"]
    cells = [cell for cell in svg.iter("rect") if not cell.get("rx")]
    bottom_right = max(cells, key=lambda cell: (float(cell.get("x")), float(cell.get("y"))))
    assert bottom_right.findtext("title") == "Yellow"
    assert (
        0 < float(mark.get("x")) - float(bottom_right.get("x")) < float(bottom_right.get("width"))
    )
    assert (
        0 < float(mark.get("y")) - float(bottom_right.get("y")) < float(bottom_right.get("height"))
    )
