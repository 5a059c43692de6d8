"""A line's pylons coloured by grade: where they stand, or side by side as a strip."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from statistics import fmean, median

from gridlife.kit.locale import Locale
from gridlife.kit.report import canvas
from gridlife.kit.report.canvas import INK, WIDTH, box, line, text
from gridlife.kit.report.markup import Content, Html, join, tag

Grade = int | None
Point = tuple[float, float]

_FILLS = {None: "#fff", 1: "#e6f4e1", 2: "#b5dc9c", 3: "#e8ac30", 4: "#c4500f", 5: "#5c0a14"}
"""Darker is worse, so that the order survives a greyscale print."""

_CORNERS = {3: (4, 45, 1.3), 4: (5, -90, 1.25), 5: (4, 0, 1.45)}
"""Grades 3 to 5 have shapes of their own: the corners, the first one's angle, and their reach."""

_METRES_PER_DEGREE = 111_195
_MARGIN = 36
_MAX_MAP_HEIGHT = 280
_SMALLEST_WITH_DIGIT = 6.5
_CELLS_PER_ROW = 40
_CELL_HEIGHT = 17


@dataclass(frozen=True)
class Stop:
    """A pylon whose position is known."""

    name: str
    grade: Grade
    latitude: float
    longitude: float


def _digit(grade: Grade, x: float, y: float) -> Html:
    colour = "fill:#fff" if grade and grade >= 4 else None
    return tag("text", str(grade or "?"), x=x, y=y + 4, text_anchor="middle", style=colour)


def _marker(grade: Grade, x: float, y: float, radius: float, hint: str | None = None) -> Html:
    title = hint and tag("title", hint)
    paint: dict[str, str | float] = {"fill": _FILLS[grade], "stroke": INK, "stroke_width": 0.6}
    if grade in _CORNERS:
        count, first, reach = _CORNERS[grade]
        angles = [math.radians(first + 360 * n / count) for n in range(count)]
        far = radius * reach
        points = (f"{x + far * math.cos(a):.1f},{y + far * math.sin(a):.1f}" for a in angles)
        shape = tag("polygon", title, points=" ".join(points), **paint)
    else:
        shape = tag("circle", title, cx=x, cy=y, r=radius, **paint)
    return join(shape, _digit(grade, x, y) if radius >= _SMALLEST_WITH_DIGIT else None)


def _marker_key(grade: Grade, x: float, y: float) -> Html:
    return _marker(grade, x + 14, y, _SMALLEST_WITH_DIGIT)


def _cell_key(grade: Grade, x: float, y: float) -> Html:
    return join(box(x + 6, y - 8, x + 22, y + 8, _FILLS[grade]), _digit(grade, x + 14, y))


def _project(stops: Sequence[Stop]) -> tuple[list[Point], float]:
    """Metres right and down on a page turned so that the line runs across it, and that turn."""
    middle = fmean(stop.latitude for stop in stops)
    shrink, origin = math.cos(math.radians(middle)), stops[0].longitude
    flat = [
        complex(((stop.longitude - origin + 180) % 360 - 180) * shrink, stop.latitude - middle)
        for stop in stops
    ]
    centre = sum(flat) / len(flat)
    spread = sum((point - centre) ** 2 for point in flat)
    angle = math.atan2(spread.imag, spread.real) / 2
    turned = [p * complex(math.cos(angle), -math.sin(angle)) * _METRES_PER_DEGREE for p in flat]
    if turned[0].real > turned[-1].real:
        angle, turned = angle + math.pi, [-point for point in turned]
    return [(point.real, -point.imag) for point in turned], angle


def _scale_bar(t: Locale, pixels_per_metre: float, y: float) -> Html:
    longest = 150 / pixels_per_metre
    power = 10.0 ** math.floor(math.log10(longest))
    metres = max(factor * power for factor in (1, 2, 5) if factor * power <= longest * 1.000001)
    label = t.measure(metres / 1000, "km") if metres >= 1000 else t.measure(metres, "m")
    end = 1 + metres * pixels_per_metre
    return join(
        tag("path", d=f"M1 {y - 4:.1f}v4H{end:.1f}v-4", fill="none", stroke=INK, class_="scale"),
        text(label, end + 6, y - 2, style="muted"),
    )


def _compass(angle: float, x: float, y: float) -> Html:
    turn = f"translate({x:.1f} {y:.1f}) rotate({math.degrees(angle):.0f})"
    arrow = tag("path", d="M0 -10L5 9L0 5L-5 9Z", fill=INK, transform=turn)
    return join(arrow, text("N", x + 18 * math.sin(angle), y - 18 * math.cos(angle), "middle"))


def _names(stops: Sequence[Stop], points: Sequence[Point], radius: float) -> Iterable[Html]:
    """The ends first, then the worst, each where there is room for it."""
    ends = (0, len(stops) - 1)
    order = sorted(range(len(stops)), key=lambda n: (n not in ends, -(stops[n].grade or 0)))
    taken = [(x, y, radius, radius) for x, y in points]
    for number in order[:60]:
        name = canvas.shorten(stops[number].name, 120)
        half = canvas.text_width(name) / 2 + 3
        x = min(max(points[number][0], half), WIDTH - half)
        for side in (1, -1):
            y = points[number][1] + side * (radius * 1.45 + 9)
            if all(abs(x - a) >= half + w or abs(y - b) >= 6 + h for a, b, w, h in taken):
                taken.append((x, y, half, 6))
                yield text(name, x, y, "middle", "muted halo")
                break


def line_map(t: Locale, stops: Sequence[Stop], keys: Mapping[Grade, str], title: str) -> Html:
    """The pylons to scale, joined in their order. At least two must stand apart."""
    legend, top = canvas.legend((name, partial(_marker_key, g)) for g, name in keys.items())
    metres, angle = _project(stops)
    xs, ys = zip(*metres, strict=True)
    wide, high = max(xs) - min(xs), max(ys) - min(ys)
    scale = 1 / max(wide / (WIDTH - 2 * _MARGIN), high / _MAX_MAP_HEIGHT)
    left = (WIDTH - wide * scale) / 2
    points = [(left + (x - min(xs)) * scale, top + 28 + (y - min(ys)) * scale) for x, y in metres]
    radius = min(max(median(math.dist(*pair) for pair in pairwise(points)) / 2.6, 2.2), 9)
    foot = top + 28 + high * scale + 52
    # The worst are drawn last and never tiny, so that a crowd does not hide them.
    markers = (
        _marker(s.grade, x, y, max(radius, {4: 3.2, 5: 6.5}.get(s.grade or 0, 0)), s.name)
        for s, (x, y) in sorted(zip(stops, points, strict=True), key=lambda p: p[0].grade or 0)
    )
    route = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return canvas.chart(
        title,
        foot + 25,
        legend,
        tag("polyline", points=route, fill="none", stroke=INK, stroke_width=1.2),
        markers,
        _names(stops, points, max(radius, 5)),
        _scale_bar(t, scale, foot),
        _compass(angle, WIDTH - 26, foot),
    )


def grade_strip(
    names: Sequence[str],
    rows: Sequence[tuple[str, Sequence[Grade]]],
    keys: Mapping[Grade, str],
    title: str,
) -> Html:
    """A column for each pylon and a row for each thing graded. A long line wraps like text."""
    legend, y = canvas.legend((name, partial(_cell_key, g)) for g, name in keys.items())
    left = min(max(canvas.text_width(label) for label, _ in rows), 130) + 8
    per_row = math.ceil(len(names) / math.ceil(len(names) / _CELLS_PER_ROW))
    width = min((WIDTH - 1 - left) / per_row, 90)
    parts: list[Content] = []
    for first in range(0, len(names), per_row):
        shown = [canvas.shorten(name, 110) for name in names[first : first + per_row]]
        every = math.ceil((max(map(canvas.text_width, shown)) + 4) / width)
        for column in range(0, len(shown), every):
            x = left + column * width
            if every == 1:
                parts.append(text(shown[column], x + width / 2, y + 7, "middle", "muted"))
            elif x + 3 + canvas.text_width(shown[column]) <= WIDTH:
                parts += [
                    line(x, y + 2, x, y + 15),
                    text(shown[column], x + 3, y + 7, style="muted"),
                ]
        y += 15
        for label, grades in rows:
            middle = y + _CELL_HEIGHT / 2
            parts.append(text(canvas.shorten(label, left - 8), left - 6, middle, "end"))
            for column, grade in enumerate(grades[first : first + per_row]):
                x, hint = left + column * width, names[first + column]
                parts.append(box(x, y, x + width, y + _CELL_HEIGHT, _FILLS[grade], hint))
                parts.append(_digit(grade, x + width / 2, middle))
            y += _CELL_HEIGHT
        y += 5
    return canvas.chart(title, y, legend, parts)
