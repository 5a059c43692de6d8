"""A line chart for up to a dozen curves, set against a level such as a target."""

from collections.abc import Sequence
from functools import partial

from gridlife.kit.locale import Locale
from gridlife.kit.report import canvas
from gridlife.kit.report.canvas import Axis, Key, line
from gridlife.kit.report.markup import Html, tag
from gridlife.kit.report.plots import Curve, Plot

_COLOURS = (canvas.DARK, canvas.RUST, canvas.BLUE, "#3d7a4a", "#c98a12", "#7b4b9c")
_DASHES = ("none", "7 3", "2 3", "9 3 2 3", "13 4")
_LEVEL = "#7d8792"


def _pen(number: int) -> tuple[str, dict[str, str | float]]:
    dashes = _DASHES[number % len(_DASHES)]
    return _COLOURS[number % len(_COLOURS)], {"stroke_width": 2, "stroke_dasharray": dashes}


def _sample(number: int, x: float, y: float) -> Html:
    colour, style = _pen(number)
    return line(x, y, x + 22, y, colour, **style)


def several_lines(
    t: Locale, curves: Sequence[Curve], *, x: Axis, y: Axis, level: tuple[str, float] | None = None
) -> Html:
    """A curve with no points keeps its pen, so that charts of the same things look alike."""
    keys: list[tuple[str, Key]] = [
        (curve.name, partial(_sample, number)) for number, curve in enumerate(curves) if curve.x
    ]
    heights = [0, *(value for curve in curves for value in curve.y)]
    if level:
        keys.append((level[0], lambda at, height: line(at, height, at + 22, height, _LEVEL)))
        heights.append(level[1])
    plot = Plot(t, (x, [value for curve in curves for value in curve.x]), (y, heights), keys, 150)
    marks = [plot.level(level[1], _LEVEL)] if level else []
    for number, curve in enumerate(curves):
        colour, style = _pen(number)
        points = [(plot.x(a), plot.y(b)) for a, b in zip(curve.x, curve.y, strict=True)]
        if len(points) == 1:
            marks.append(tag("circle", cx=points[0][0], cy=points[0][1], r=3, fill=colour))
        elif points:
            path = "M" + "L".join(f"{a:.1f} {b:.1f}" for a, b in points)
            marks.append(tag("path", d=path, fill="none", stroke=colour, **style))
    return plot.draw(marks)
