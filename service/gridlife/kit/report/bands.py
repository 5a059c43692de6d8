"""A line chart in which one curve has a band of uncertainty."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from gridlife.kit.locale import Locale
from gridlife.kit.report.canvas import Axis, swatch
from gridlife.kit.report.markup import Html, tag
from gridlife.kit.report.plots import BAR, STROKES, Curve, Plot, pen, sample


@dataclass(frozen=True)
class Band:
    name: str
    x: Sequence[float]
    low: Sequence[float]
    high: Sequence[float]


def band_chart(t: Locale, band: Band | None, curves: Sequence[Curve], *, x: Axis, y: Axis) -> Html:
    """The curves over the band, on a y axis that includes zero."""
    colours = [STROKES[number % len(STROKES)] for number in range(len(curves))]
    outline = []
    if band:
        outline = [
            *zip(band.x, band.low, strict=True),
            *zip(band.x[::-1], band.high[::-1], strict=True),
        ]
    lines = [list(zip(curve.x, curve.y, strict=True)) for curve in curves]
    points = [point for line in (outline, *lines) for point in line]
    plot = Plot(
        t,
        (x, [point[0] for point in points]),
        (y, [0, *(point[1] for point in points)]),
        [
            *((curve.name, partial(sample, colours[n], n)) for n, curve in enumerate(curves)),
            *([(band.name, swatch(BAR))] if band else []),
        ],
        220,
    )

    def path(line: Sequence[tuple[float, float]], steps: bool = False) -> str:
        moves = ["M{:.1f} {:.1f}"] + ["H{:.1f}V{:.1f}" if steps else "L{:.1f} {:.1f}"] * len(line)
        return "".join(
            m.format(plot.x(a), plot.y(b)) for m, (a, b) in zip(moves, line, strict=False)
        )

    return plot.draw(
        tag("path", d=path(outline) + "Z", fill=BAR, fill_opacity=0.7) if outline else None,
        [
            tag("path", d=path(lines[n], curve.steps), fill="none", stroke=colours[n], **pen(n))
            for n, curve in enumerate(curves)
            if lines[n]
        ],
    )
