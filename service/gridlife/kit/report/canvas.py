"""What the charts share: scales, axes, legends, labels and fills that differ in greyscale too."""

import math
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from gridlife.kit.locale import Locale
from gridlife.kit.report.markup import Content, Html, join, tag

WIDTH = 680
LINE_HEIGHT = 14
X_AXIS_HEIGHT = 40
INK = "#1b2430"
GRID = "#dde2e8"
DARK, AMBER, BLUE, PALE, RUST = _COLOURS = ("#17406b", "#f0b24a", "#4f8fc0", "#dfe8f0", "#a8440c")
"""Each has a lightness of its own, and neighbours differ most."""

_TEXTURES = ("M0 6L6 0M-1 1L1 -1M5 7L7 5", "M3 0V6", "M0 3H6")
_TICKS_WANTED = 7

PATTERNS = tag(
    "svg",
    (
        tag(
            "pattern",
            tag("rect", width=6, height=6, fill=colour),
            tag("path", d=texture, stroke=INK if colour in (AMBER, PALE) else "#fff"),
            id=f"fill-{(1 + row) * len(_COLOURS) + column}",
            width=6,
            height=6,
            patternUnits="userSpaceOnUse",
        )
        for row, texture in enumerate(_TEXTURES)
        for column, colour in enumerate(_COLOURS)
    ),
    class_="patterns",
    width=0,
    height=0,
    aria_hidden="true",
)
"""The hatched fills, for series beyond the plain colours. The page holds them once."""


def fill(series: int) -> str:
    number = series % (len(_COLOURS) * (1 + len(_TEXTURES)))
    return _COLOURS[number] if number < len(_COLOURS) else f"url(#fill-{number})"


@dataclass(frozen=True)
class Axis:
    """An axis's title, with the unit, and what kind of figures it shows."""

    title: str
    kind: Literal["number", "percent", "year"] = "number"
    """`percent` takes shares of 1; `year` has whole steps and no thousands separator."""


@dataclass(frozen=True)
class Scale:
    """Maps values to pixels, from the first of its round ticks to the last."""

    ticks: Sequence[float]
    start: float
    end: float

    def __call__(self, value: float) -> float:
        low, high = self.ticks[0], self.ticks[-1]
        return self.start + (value - low) / (high - low) * (self.end - self.start)


def round_ticks(values: Iterable[float], axis: Axis, wanted: int = _TICKS_WANTED) -> list[float]:
    """Steps of 1, 2 or 5 times a power of ten that cover the values."""
    known = list(values) or [0.0]
    low, high = min(known), max(known)
    if high - low <= 1e-9 * max(abs(low), abs(high), 1e-3):
        margin = 1.0 if axis.kind == "year" else max(abs(low) / 10, 1.0)
        low, high = (low - margin if low else 0.0), high + margin
    rough = max((high - low) / wanted, 1.0 if axis.kind == "year" else 0.0)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * (1 - 1e-9))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [number * step for number in range(first, max(last, first + 1) + 1)]


def tick_label(t: Locale, axis: Axis, value: float) -> str:
    if axis.kind == "year":
        return str(round(value))
    return t.percent(value, None) if axis.kind == "percent" else t.exact(value)


def text_width(content: str) -> float:
    """An estimate in pixels, on the wide side: the reader's font is not known here."""
    narrow, wide = " \N{NO-BREAK SPACE}.,:;'|!()-fijlrtI", "mwæMWÆ@%…—"
    return sum(
        3.8 if c in narrow else 12 if c in wide or c > "\u2e7f" else 8.8 if c.isupper() else 6.8
        for c in content
    )


def margin_for(figures: Iterable[str]) -> float:
    """Room for the widest figure beside a plot. One of a hundred digits must not crowd it out."""
    return min(max(map(text_width, figures), default=0), WIDTH / 3)


def shorten(content: str, width: float) -> str:
    """Cuts from the middle, since long names often differ only at the end."""
    shown, kept = content, min(len(content), int(width / 3))
    while text_width(shown) > width and kept > 2:
        kept -= 1
        shown = f"{content[: kept - kept // 2].rstrip()}…{content[-(kept // 2) :].lstrip()}"
    return shown


def two_lines(content: str, width: float) -> list[str]:
    content = " ".join(content.split())
    if text_width(content) <= width:
        return [content]
    fitting = next(n for n in range(len(content)) if text_width(content[: n + 1]) > width)
    first = textwrap.wrap(content, max(fitting, 1))[0]
    return [first, shorten(content[len(first) :].strip(), width)]


def text(content: str, x: float, y: float, anchor: str = "start", style: str | None = None) -> Html:
    """A label whose middle is at height `y`."""
    return tag("text", content, x=x, y=y + 4, text_anchor=anchor, class_=style)


def line(
    x1: float, y1: float, x2: float, y2: float, colour: str = INK, **style: str | float
) -> Html:
    return tag("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=colour, **style)


def box(x1: float, y1: float, x2: float, y2: float, paint: str, hint: str | None = None) -> Html:
    """An outlined rectangle between two corners. `hint` shows when the pointer rests on it."""
    return tag(
        "rect",
        hint and tag("title", hint),
        x=min(x1, x2),
        y=min(y1, y2),
        width=abs(x2 - x1),
        height=abs(y2 - y1),
        fill=paint,
        stroke=INK,
        stroke_width=0.5,
    )


Key = Callable[[float, float], Html]
"""Draws a legend's sample, 22 pixels wide, from a left edge and a middle height."""


def swatch(paint: str) -> Key:
    return lambda x, y: box(x + 6, y - 6, x + 22, y + 6, paint)


def legend(entries: Iterable[tuple[str, Key]]) -> tuple[Html, float]:
    """The legend, for the top of a chart, and the height it takes."""
    parts: list[Html] = []
    x, y = 0.0, 9.0
    for name, key in entries:
        shown = shorten(name, WIDTH / 2 - 42)
        width = 28 + text_width(shown)
        if x and x + width > WIDTH:
            x, y = 0.0, y + 19
        parts += [key(x, y), text(shown, x + 28, y)]
        x += width + 14
    return join(parts), (y + 17 if parts else 4)


def x_axis(t: Locale, axis: Axis, scale: Scale, top: float, bottom: float) -> Html:
    """Upright grid lines, with the ticks' labels and the title in `X_AXIS_HEIGHT` below them."""
    labels = [tick_label(t, axis, tick) for tick in scale.ticks]
    room = (scale.end - scale.start) / (len(labels) - 1)
    every = math.ceil((max(map(text_width, labels)) + 8) / room)
    zero = scale.ticks.index(0) if 0 in scale.ticks else 0
    parts = [line(scale(tick), top, scale(tick), bottom + 4, GRID) for tick in scale.ticks]
    for number, (tick, label) in enumerate(zip(scale.ticks, labels, strict=True)):
        if (number - zero) % every == 0:
            x = min(scale(tick), WIDTH - text_width(label) / 2)
            parts.append(text(label, x, bottom + 13, "middle", "muted"))
    title = shorten(axis.title, scale.end - scale.start)
    return join(parts, text(title, (scale.start + scale.end) / 2, bottom + 31, "middle", "muted"))


def chart(description: str, height: float, *parts: Content) -> Html:
    return tag(
        "svg",
        parts,
        class_="chart",
        viewBox=f"0 0 {WIDTH} {height:.0f}",
        role="img",
        aria_label=description,
    )
