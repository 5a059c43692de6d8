"""Charts with two numeric axes: the histogram and the line chart."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from gridlife.kit.locale import Locale
from gridlife.kit.report import canvas
from gridlife.kit.report.canvas import Axis, Key, Scale, box, line, swatch, text
from gridlife.kit.report.markup import Content, Html, tag

STROKES = (canvas.DARK, canvas.RUST, canvas.BLUE, "#3d7a4a", canvas.INK)
_DASHES = ("none", "7 3", "2 3", "9 3 2 3")
_Y_TICKS_WANTED = 5
BAR = "#a9c8e2"


@dataclass(frozen=True)
class Curve:
    name: str
    x: Sequence[float]
    y: Sequence[float]
    steps: bool = False
    """Holds each value until the next x, as a count or a Kaplan-Meier estimate does."""


@dataclass(frozen=True)
class Marker:
    """A named upright line."""

    name: str
    x: float


class Plot:
    """The frame: a legend on top, then the y axis's title, the plot and the x axis."""

    def __init__(
        self,
        t: Locale,
        x: tuple[Axis, Iterable[float]],
        y: tuple[Axis, Iterable[float]],
        keys: Iterable[tuple[str, Key]],
        height: float,
    ) -> None:
        self._t, self._x_axis, self._y_axis = t, x[0], y[0]
        self._legend, legend_height = canvas.legend(keys)
        self.top = legend_height + 22
        self.bottom = self.top + height
        self.y = Scale(canvas.round_ticks(y[1], y[0], _Y_TICKS_WANTED), self.bottom, self.top)
        self._y_labels = [canvas.tick_label(t, y[0], tick) for tick in self.y.ticks]
        left = max(canvas.margin_for(self._y_labels), 32) + 10
        self.x = Scale(canvas.round_ticks(x[1], x[0], 9), left, canvas.WIDTH - 30)

    def level(self, value: float, colour: str) -> Html:
        return line(self.x.start, self.y(value), self.x.end, self.y(value), colour)

    def draw(self, *marks: Content) -> Html:
        y_axis = (
            [
                self.level(tick, canvas.GRID),
                text(label, self.x.start - 6, self.y(tick), "end", "muted"),
            ]
            for tick, label in zip(self.y.ticks, self._y_labels, strict=True)
        )
        return canvas.chart(
            f"{self._y_axis.title}; {self._x_axis.title}",
            self.bottom + canvas.X_AXIS_HEIGHT,
            self._legend,
            text(self._y_axis.title, 0, self.top - 18, style="muted"),
            y_axis,
            canvas.x_axis(self._t, self._x_axis, self.x, self.top, self.bottom),
            self.level(0, canvas.INK),
            marks,
        )


def pen(number: int) -> dict[str, str | float]:
    return {"stroke_width": 2, "stroke_dasharray": _DASHES[number % len(_DASHES)]}


def sample(colour: str, number: int, x: float, y: float) -> Html:
    return line(x, y, x + 22, y, colour, **pen(number))


def histogram(
    t: Locale,
    edges: Sequence[float],
    counts: Sequence[float],
    *,
    x: Axis,
    y_title: str,
    markers: Sequence[Marker] = (),
    sign_labels: tuple[str, str] | None = None,
    x_covers: Sequence[float] = (),
) -> Html:
    """Each bin's share of the counts. `sign_labels` names, and sets apart, below and above zero.

    Give histograms that are to be compared the same `x_covers`, values that the axis must reach.
    """
    total = sum(counts) or 1
    shares = [count / total for count in counts]
    keys: list[tuple[str, Key]] = []
    if sign_labels:
        keys += zip(sign_labels, (swatch(canvas.RUST), swatch(BAR)), strict=True)
    keys += [(m.name, partial(sample, canvas.INK, n + 1)) for n, m in enumerate(markers)]
    x_values = [*edges, *x_covers, *(marker.x for marker in markers), *([0] if sign_labels else [])]
    plot = Plot(t, (x, x_values), (Axis(y_title, "percent"), [0, *shares]), keys, 130)
    marks = []
    for (low, high), share in zip(pairwise(edges), shares, strict=True):
        if not share:
            continue
        cuts = (low, 0, high) if sign_labels and low < 0 < high else (low, high)
        for start, end in pairwise(cuts):
            paint = canvas.RUST if sign_labels and start < 0 else BAR
            right = max(plot.x(end), plot.x(start) + 1)
            marks.append(box(plot.x(start), plot.y(share), right, plot.bottom, paint))
    for number, marker in enumerate(markers):
        at = plot.x(marker.x)
        marks.append(line(at, plot.top, at, plot.bottom, canvas.INK, **pen(number + 1)))
    return plot.draw(marks)


def line_chart(t: Locale, curves: Sequence[Curve], *, x: Axis, y: Axis) -> Html:
    """Curves told apart by both colour and dashes, on a y axis that includes zero."""
    colours = [STROKES[number % len(STROKES)] for number in range(len(curves))]
    plot = Plot(
        t,
        (x, [value for curve in curves for value in curve.x]),
        (y, [0, *(value for curve in curves for value in curve.y)]),
        [(curve.name, partial(sample, colours[n], n)) for n, curve in enumerate(curves)],
        170,
    )
    marks = []
    for number, curve in enumerate(curves):
        points = [(plot.x(a), plot.y(b)) for a, b in zip(curve.x, curve.y, strict=True)]
        if len(points) == 1:
            marks.append(tag("circle", cx=points[0][0], cy=points[0][1], r=3, fill=colours[number]))
        elif points:
            move = "H{:.1f}V{:.1f}" if curve.steps else "L{:.1f} {:.1f}"
            path = "M{:.1f} {:.1f}".format(*points[0]) + "".join(
                move.format(*p) for p in points[1:]
            )
            marks.append(tag("path", d=path, fill="none", stroke=colours[number], **pen(number)))
    return plot.draw(marks)
