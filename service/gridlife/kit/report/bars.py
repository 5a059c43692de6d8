"""Charts with one named row for each thing compared: stacked bars, ranges and the tornado."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from gridlife.kit.locale import Locale
from gridlife.kit.report import canvas
from gridlife.kit.report.canvas import Axis, Key, Scale, box, line, swatch, text
from gridlife.kit.report.markup import Content, Html, tag

_ROW_HEIGHT = 34
_HALF_BAR = 10
_MAX_LABEL_WIDTH = 210


@dataclass(frozen=True)
class Series:
    """One part of every stacked bar."""

    name: str
    values: Sequence[float]


@dataclass(frozen=True)
class Range:
    name: str
    low: float
    middle: float
    high: float


@dataclass(frozen=True)
class Swing:
    """The result with one input at its low value, and at its high one."""

    name: str
    at_low: float
    at_high: float


class _Rows:
    """The frame: a legend on top, names to the left and the axis below."""

    def __init__(
        self,
        t: Locale,
        names: Sequence[str],
        values: Iterable[float],
        axis: Axis,
        keys: Iterable[tuple[str, Key]],
        right_margin: float = 30,
    ) -> None:
        self._t, self._names, self._axis = t, names, axis
        self._legend, self.top = canvas.legend(keys)
        self._label_width = min(max(map(canvas.text_width, names), default=0), _MAX_LABEL_WIDTH)
        left = max(self._label_width + 12, 40)
        self.x = Scale(canvas.round_ticks(values, axis), left, canvas.WIDTH - right_margin)
        self.bottom = self.top + _ROW_HEIGHT * len(names)

    def y(self, row: int) -> float:
        return self.top + _ROW_HEIGHT * (row + 0.5)

    def bar(self, row: int, start: float, end: float, paint: str, hint: str) -> Html:
        y = self.y(row)
        return box(self.x(start), y - _HALF_BAR, self.x(end), y + _HALF_BAR, paint, hint)

    def upright(self, value: float, **style: str | float) -> Html:
        return line(self.x(value), self.top, self.x(value), self.bottom, canvas.INK, **style)

    def draw(self, *marks: Content) -> Html:
        return canvas.chart(
            self._axis.title,
            self.bottom + canvas.X_AXIS_HEIGHT,
            self._legend,
            canvas.x_axis(self._t, self._axis, self.x, self.top, self.bottom),
            (self._label(row, name) for row, name in enumerate(self._names)),
            marks,
        )

    def _label(self, row: int, name: str) -> Html:
        lines = canvas.two_lines(name, self._label_width)
        first = self.y(row) - canvas.LINE_HEIGHT * (len(lines) - 1) / 2
        shown = (
            text(part, self.x.start - 10, first + canvas.LINE_HEIGHT * number, "end")
            for number, part in enumerate(lines)
        )
        return tag("g", tag("title", name), shown)


def _figure(t: Locale, axis: Axis, value: float) -> str:
    return t.percent(value) if axis.kind == "percent" else t.brief(value)


def stacked_bars(t: Locale, names: Sequence[str], series: Sequence[Series], axis: Axis) -> Html:
    """A bar for each name, with its total. Negative parts stack leftwards from zero."""
    stacks = [[part.values[row] for part in series] for row in range(len(names))]
    ends = [sum(value for value in stack if value > 0) for stack in stacks]
    starts = [sum(value for value in stack if value < 0) for stack in stacks]
    totals = [_figure(t, axis, sum(stack)) for stack in stacks]
    keys = [(part.name, swatch(canvas.fill(number))) for number, part in enumerate(series)]
    margin = canvas.margin_for(totals) + 10
    rows = _Rows(t, names, [0, *starts, *ends], axis, keys if len(keys) > 1 else (), margin)
    marks = []
    for row, stack in enumerate(stacks):
        reached = {True: 0.0, False: 0.0}
        for number, value in enumerate(stack):
            if value:
                start = reached[value > 0]
                reached[value > 0] += value
                hint = f"{series[number].name}: {_figure(t, axis, value)}"
                marks.append(rows.bar(row, start, start + value, canvas.fill(number), hint))
        marks.append(text(totals[row], rows.x(ends[row]) + 6, rows.y(row), style="halo"))
    return rows.draw(marks, rows.upright(0))


def range_chart(
    t: Locale, ranges: Sequence[Range], axis: Axis, *, span_label: str, middle_label: str
) -> Html:
    """For each name, a bar from low to high and a dot in between, set against zero."""

    def dot(x: float, y: float) -> Html:
        return tag("circle", cx=x, cy=y, r=5, fill=canvas.DARK, stroke="#fff")

    keys = [(span_label, swatch(canvas.PALE)), (middle_label, lambda x, y: dot(x + 16, y))]
    values = [0, *(value for r in ranges for value in (r.low, r.middle, r.high))]
    rows = _Rows(t, [r.name for r in ranges], values, axis, keys)
    spans = (
        rows.bar(
            row,
            r.low,
            r.high,
            canvas.PALE,
            f"{_figure(t, axis, r.low)} … {_figure(t, axis, r.high)}",
        )
        for row, r in enumerate(ranges)
    )
    dots = (dot(rows.x(r.middle), rows.y(row)) for row, r in enumerate(ranges))
    return rows.draw(spans, rows.upright(0), dots)


def tornado(
    t: Locale,
    swings: Sequence[Swing],
    base: float,
    axis: Axis,
    *,
    low_label: str,
    high_label: str,
    base_label: str,
) -> Html:
    """How far each input moves a result from `base`, the widest swing on top."""
    ordered = sorted(swings, key=lambda swing: -abs(swing.at_high - swing.at_low))
    keys = [
        (low_label, swatch(canvas.AMBER)),
        (high_label, swatch(canvas.DARK)),
        (base_label, lambda x, y: line(x + 16, y - 7, x + 16, y + 7, stroke_dasharray="4 2")),
    ]
    values = [base, *(value for s in ordered for value in (s.at_low, s.at_high))]
    rows = _Rows(t, [s.name for s in ordered], values, axis, keys)
    marks = []
    for row, swing in enumerate(ordered):
        sides = [(swing.at_low, canvas.AMBER, low_label), (swing.at_high, canvas.DARK, high_label)]
        # Both may point the same way; the shorter is drawn last, so that it shows.
        for value, paint, label in sorted(sides, key=lambda side: -abs(side[0] - base)):
            marks.append(rows.bar(row, base, value, paint, f"{label}: {_figure(t, axis, value)}"))
    zero = rows.upright(0) if rows.x.ticks[0] <= 0 <= rows.x.ticks[-1] else None
    return rows.draw(marks, zero, rows.upright(base, stroke_dasharray="4 2"))
