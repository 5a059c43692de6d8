"""Measurements over time, a small chart for each quantity, each against limits of its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Literal

from gridlife.kit.locale import Locale
from gridlife.kit.report import canvas
from gridlife.kit.report.canvas import Axis, Key, Scale, line, text
from gridlife.kit.report.markup import Content, Html, tag

Standing = Literal["counted", "flagged", "excluded"]
Relation = Literal["<", "=", ">"]

_PER_ROW = 2
_HEIGHT = 92
_ROW_PITCH = _HEIGHT + 62
_LEFT, _RIGHT = 46, 68
_GREY = "#7d8792"
_EVENT = "#3d7a4a"
_YEARS = Axis("", "year")


@dataclass(frozen=True)
class Point:
    year: float
    value: float | None
    """`None` where nothing was reported: the line breaks there."""
    hint: str = ""
    relation: Relation = "="
    """The true value may be known only to lie under or over `value`."""
    standing: Standing = "counted"


@dataclass(frozen=True)
class Limit:
    label: str
    value: float


@dataclass(frozen=True)
class Trend:
    title: str
    points: Sequence[Point]
    """In order of time."""
    limits: Sequence[Limit] = ()


@dataclass(frozen=True)
class Event:
    """An upright line in every chart, under a mark of a character or two."""

    year: float
    mark: str
    hint: str


@dataclass(frozen=True)
class TrendLabels:
    measured: str
    below: str
    above: str
    flagged: str
    excluded: str
    limit: str
    event: str


def trend_charts(
    t: Locale, title: str, trends: Sequence[Trend], events: Sequence[Event], labels: TrendLabels
) -> Html:
    """Two charts to a row, on the same years. Events outside those years are left out."""
    years = [point.year for trend in trends for point in trend.points]
    ticks = canvas.round_ticks([math.floor(min(years)), math.floor(max(years)) + 1], _YEARS, 6)
    shown = [event for event in events if ticks[0] <= event.year <= ticks[-1]]
    legend, top = canvas.legend(_keys(trends, bool(shown), labels))
    pitch = canvas.WIDTH / _PER_ROW
    marks = []
    for number, trend in enumerate(trends):
        row, column = divmod(number, _PER_ROW)
        across = Scale(ticks, column * pitch + _LEFT, (column + 1) * pitch - _RIGHT)
        marks.append(_chart(t, trend, shown, across, top + row * _ROW_PITCH + 34))
    return canvas.chart(title, top + math.ceil(len(trends) / _PER_ROW) * _ROW_PITCH, legend, marks)


def _keys(trends: Sequence[Trend], events: bool, labels: TrendLabels) -> list[tuple[str, Key]]:
    def sample(relation: Relation, standing: Standing, x: float, y: float) -> Html:
        return _symbol(Point(0, 0, relation=relation, standing=standing), x + 14, y)

    points = [point for trend in trends for point in trend.points if point.value is not None]
    keys: list[tuple[str, Key]] = [(labels.measured, partial(sample, "=", "counted"))]
    if any(point.relation == "<" for point in points):
        keys.append((labels.below, partial(sample, "<", "counted")))
    if any(point.relation == ">" for point in points):
        keys.append((labels.above, partial(sample, ">", "counted")))
    if any(point.standing == "flagged" for point in points):
        keys.append((labels.flagged, partial(sample, "=", "flagged")))
    if any(point.standing == "excluded" for point in points):
        keys.append((labels.excluded, partial(sample, "=", "excluded")))
    if any(trend.limits for trend in trends):
        keys.append((labels.limit, lambda x, y: _limit_line(x, x + 22, y)))
    if events:
        keys.append((labels.event, lambda x, y: _event_line(x + 14, y - 7, y + 7)))
    return keys


def _chart(t: Locale, trend: Trend, events: Sequence[Event], x: Scale, top: float) -> Html:
    bottom = top + _HEIGHT
    values = [point.value for point in trend.points if point.value is not None]
    highest = max(values, default=0)
    next_limit = min((each.value for each in trend.limits if each.value >= highest), default=0)
    y = Scale(canvas.round_ticks([0, *values, next_limit], Axis(""), 4), bottom, top)
    title = canvas.shorten(trend.title, canvas.WIDTH / _PER_ROW - 10)
    parts: list[Content] = [text(title, x.start - _LEFT, top - 24)]
    for tick in y.ticks:
        parts.append(line(x.start, y(tick), x.end, y(tick), canvas.GRID))
        parts.append(text(t.brief(tick), x.start - 8, y(tick), "end", "muted"))
    for tick in x.ticks:
        parts.append(line(x(tick), top, x(tick), bottom + 3, canvas.GRID))
        parts.append(text(str(round(tick)), x(tick), bottom + 13, "middle", "muted"))
    last_label = -math.inf
    for limit in sorted(trend.limits, key=lambda each: -each.value):
        if limit.value <= y.ticks[-1] * (1 + 1e-9):
            at = y(limit.value)
            parts.append(tag("g", tag("title", limit.label), _limit_line(x.start, x.end, at)))
            last_label = max(at, last_label + 11)
            parts.append(text(limit.label, x.end + 5, last_label, style="limit"))
    for event in events:
        upright = _event_line(x(event.year), top - 2, bottom)
        mark = text(event.mark, x(event.year), top - 9, "middle", "halo")
        parts.append(tag("g", tag("title", event.hint), upright, mark, class_="event"))
    for a, b in pairwise(point for point in trend.points if point.standing != "excluded"):
        if a.value is not None and b.value is not None:
            ends = x(a.year), y(a.value), x(b.year), y(b.value)
            parts.append(line(*ends, canvas.DARK, stroke_width=1.5, class_="joins"))
    parts += [_symbol(p, x(p.year), y(p.value)) for p in trend.points if p.value is not None]
    return tag("g", parts, class_="trend")


def _limit_line(start: float, end: float, y: float) -> Html:
    return line(start, y, end, y, canvas.RUST, stroke_dasharray="5 3")


def _event_line(x: float, top: float, bottom: float) -> Html:
    return line(x, top, x, bottom, _EVENT, stroke_width=2, stroke_dasharray="2 2")


def _symbol(point: Point, x: float, y: float) -> Html:
    """The shapes differ, so that a page in greyscale tells them apart too."""
    parts = [tag("title", point.hint)] if point.hint else []
    if point.standing == "flagged":
        parts.append(tag("circle", cx=x, cy=y, r=7.5, fill=canvas.AMBER, stroke=canvas.INK))
    if point.standing == "excluded":
        cross = f"M{x - 4.5:.1f} {y - 4.5:.1f}l9 9m0 -9l-9 9"
        parts.append(tag("path", d=cross, stroke=_GREY, stroke_width=2))
    elif point.relation != "=":
        down = 1 if point.relation == "<" else -1
        triangle = f"M{x - 4.5:.1f} {y - 3 * down:.1f}h9l-4.5 {8 * down}z"
        parts.append(tag("path", d=triangle, fill="#fff", stroke=canvas.DARK, stroke_width=1.5))
    else:
        parts.append(tag("circle", cx=x, cy=y, r=3.2, fill=canvas.DARK))
    return tag(
        "g", parts, class_=point.standing + {"<": " below", "=": "", ">": " above"}[point.relation]
    )
