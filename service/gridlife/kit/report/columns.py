"""Stacked columns along a numeric axis, such as a quantity per year, with curves drawn over."""

from collections.abc import Callable, Sequence
from functools import partial

from gridlife.kit.locale import Locale
from gridlife.kit.report import canvas
from gridlife.kit.report.bars import Series
from gridlife.kit.report.canvas import Axis, Key, swatch
from gridlife.kit.report.markup import Html, tag
from gridlife.kit.report.plots import Curve, Plot, pen, sample

_OVERLAYS = (canvas.RUST, "#3d7a4a", canvas.INK)


def largest(
    series: Sequence[Series],
    most: int,
    rest: Callable[[int], str],
    weights: Sequence[float] | None = None,
) -> list[Series]:
    """At most `most` series, in their order. The smallest become one, named `rest(how many)`.

    Their sums decide which are smallest, unless there are `weights`.
    """
    if len(series) <= most:
        return list(series)
    sizes = weights or [sum(part.values) for part in series]
    ranked = sorted(range(len(series)), key=lambda number: -sizes[number])
    kept, pooled = sorted(ranked[: most - 1]), [series[n].values for n in ranked[most - 1 :]]
    sums = [sum(values) for values in zip(*pooled, strict=True)]
    return [*(series[number] for number in kept), Series(rest(len(pooled)), sums)]


def stacked_columns(
    t: Locale,
    positions: Sequence[float],
    series: Sequence[Series],
    *,
    x: Axis,
    y: Axis,
    curves: Sequence[Curve] = (),
    height: float = 170,
) -> Html:
    """A column one unit wide at each of the rising `positions`; no value may be negative.

    Each series is one shape, so the page stays small however many years there are.
    """
    levels = [[0.0] * len(positions)]
    for part in series:
        levels.append([a + b for a, b in zip(levels[-1], part.values, strict=True)])
    inks = [_OVERLAYS[number % len(_OVERLAYS)] for number in range(len(curves))]
    keys: list[tuple[str, Key]] = [
        (s.name, swatch(canvas.fill(n))) for n, s in enumerate(series) if any(s.values)
    ]
    keys += [(curve.name, partial(sample, inks[n], n + 1)) for n, curve in enumerate(curves)]
    # A narrow column may overhang the axis, which then need not grow by a whole tick.
    half = 0.5 if positions and positions[-1] - positions[0] < 45 else 0
    x_values = [at + side for at in positions for side in (-half, half)]
    x_values += [value for curve in curves for value in curve.x]
    y_values = [0, *levels[-1], *(value for curve in curves for value in curve.y)]
    plot = Plot(t, (x, x_values), (y, y_values), keys, height)

    def edge(values: Sequence[float]) -> list[str]:
        corners = []
        for number, (at, value) in enumerate(zip(positions, values, strict=True)):
            if number and at - positions[number - 1] > 1:
                corners += [(positions[number - 1] + 0.5, 0.0), (at - 0.5, 0.0)]
            corners += [(at - 0.5, value), (at + 0.5, value)]
        return [f"{plot.x(a):.1f} {plot.y(b):.1f}" for a, b in corners]

    marks = [
        tag(
            "path",
            tag("title", part.name),
            d=f"M{'L'.join([*edge(levels[n + 1]), *edge(levels[n])[::-1]])}Z",
            fill=canvas.fill(n),
            stroke=canvas.INK,
            stroke_width=0.3,
        )
        for n, part in enumerate(series)
        if any(part.values)
    ]
    for number, curve in enumerate(curves):
        points = [f"{plot.x(a):.1f} {plot.y(b):.1f}" for a, b in zip(curve.x, curve.y, strict=True)]
        if len(points) == 1:
            points = [f"{plot.x(curve.x[0] + d):.1f} {plot.y(curve.y[0]):.1f}" for d in (-0.5, 0.5)]
        if points:
            path = "M" + "L".join(points)
            marks += [
                tag("path", d=path, fill="none", stroke="#fff", stroke_width=3.5),
                tag("path", d=path, fill="none", stroke=inks[number], **pen(number + 1)),
            ]
    return plot.draw(marks)
