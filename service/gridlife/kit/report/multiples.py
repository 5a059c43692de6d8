"""Small line charts on the same axes, for more curves than one chart can tell apart."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from gridlife.kit.locale import Locale
from gridlife.kit.report import canvas
from gridlife.kit.report.canvas import Axis, Scale, line, text
from gridlife.kit.report.markup import Content, Html, tag
from gridlife.kit.report.plots import STROKES, Curve, pen, sample

_MOST_PER_ROW = 4
_GAP = 30


@dataclass(frozen=True)
class Multiple:
    title: str
    curves: Sequence[Curve]
    """Curves of the same name are drawn alike in every chart."""


def small_multiples(t: Locale, charts: Sequence[Multiple], *, x: Axis, y: Axis) -> Html:
    """Rows of small charts under one legend. About 28 fill a printed page."""
    curves = [curve for chart in charts for curve in chart.curves]
    names = list(dict.fromkeys(curve.name for curve in curves))
    inks = [STROKES[number % len(STROKES)] for number in range(len(names))]
    keys = [(name, partial(sample, inks[n], n)) for n, name in enumerate(names)]
    legend, top = canvas.legend(keys if len(keys) > 1 else ())
    x_ticks = canvas.round_ticks((v for curve in curves for v in curve.x), x, 4)
    y_ticks = canvas.round_ticks([0, *(v for curve in curves for v in curve.y)], y, 2)
    y_labels = [canvas.tick_label(t, y, tick) for tick in y_ticks]
    left = canvas.margin_for(y_labels) + 8
    per_row = max(1, min(len(charts), _MOST_PER_ROW))
    pitch = (canvas.WIDTH - left) / per_row
    height = min(0.45 * pitch, 130)
    marks: list[Content] = [text(y.title, 0, top + 4, style="muted")]
    bottom = top
    for number, chart in enumerate(charts):
        row, column = divmod(number, per_row)
        start, ceiling = left + column * pitch, top + 38 + row * (height + 50)
        bottom = ceiling + height
        across, up = Scale(x_ticks, start, start + pitch - _GAP), Scale(y_ticks, bottom, ceiling)
        title = text(canvas.shorten(chart.title, pitch - 8), start, ceiling - 12)
        marks.append(tag("g", tag("title", chart.title), title))
        for tick, label in zip(y_ticks, y_labels, strict=True):
            marks.append(line(start, up(tick), across.end, up(tick), canvas.GRID))
            if not column:
                marks.append(text(label, start - 6, up(tick), "end", "muted"))
        for tick in x_ticks:
            marks.append(line(across(tick), ceiling, across(tick), bottom + 3, canvas.GRID))
            label = canvas.tick_label(t, x, tick)
            marks.append(text(label, across(tick), bottom + 11, "middle", "muted"))
        for curve in reversed(chart.curves):
            ink = names.index(curve.name)
            points = (f"{across(a):.1f} {up(b):.1f}" for a, b in zip(curve.x, curve.y, strict=True))
            path = "M" + "L".join(points)
            marks.append(tag("path", d=path, fill="none", stroke=inks[ink], **pen(ink)))
    marks.append(text(x.title, (left + canvas.WIDTH) / 2, bottom + 29, "middle", "muted"))
    return canvas.chart(f"{y.title}; {x.title}", bottom + canvas.X_AXIS_HEIGHT, legend, marks)
