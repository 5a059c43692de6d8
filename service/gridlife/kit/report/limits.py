"""Columns by year, each set against a limit of its own."""

from collections.abc import Sequence

from gridlife.kit.locale import Locale
from gridlife.kit.report import canvas
from gridlife.kit.report.bars import Series
from gridlife.kit.report.canvas import Axis, Key, Scale, box, line, swatch, text
from gridlife.kit.report.markup import Content, Html

_WIDEST_COLUMN = 46
_PAINTS = (canvas.DARK, canvas.BLUE, canvas.AMBER)


def columns_against_limits(
    t: Locale,
    years: Sequence[int],
    series: Sequence[Series],
    limits: Sequence[float | None],
    *,
    y: Axis,
    limit_label: str,
    height: float = 130,
) -> Html:
    """A column of up to three parts for each year, and a bar across it where it has a limit."""

    def bar(start: float, end: float, at: float) -> Html:
        return line(start, at, end, at, canvas.RUST, stroke_width=2.5)

    given = [limit for limit in limits if limit is not None]
    keys: list[tuple[str, Key]] = [
        (part.name, swatch(_PAINTS[n])) for n, part in enumerate(series) if any(part.values)
    ]
    if given:
        keys.append((limit_label, lambda x, at: bar(x, x + 22, at)))
    legend, top = canvas.legend(keys)
    top += 22
    bottom = top + height
    totals = [sum(values) for values in zip(*(part.values for part in series), strict=True)]
    up = Scale(canvas.round_ticks([0, *totals, *given], y, 5), bottom, top)
    labels = [canvas.tick_label(t, y, tick) for tick in up.ticks]
    left = max(canvas.margin_for(labels), 32) + 10
    room = (canvas.WIDTH - left) / max(len(years), 1)
    half = min(0.32 * room, _WIDEST_COLUMN / 2)
    every = int(34 // room) + 1

    marks: list[Content] = [text(y.title, 0, top - 18, style="muted")]
    for tick, label in zip(up.ticks, labels, strict=True):
        marks.append(line(left, up(tick), canvas.WIDTH, up(tick), canvas.GRID))
        marks.append(text(label, left - 6, up(tick), "end", "muted"))
    for column, (year, limit) in enumerate(zip(years, limits, strict=True)):
        x, reached = left + room * (column + 0.5), 0.0
        for number, part in enumerate(series):
            if value := part.values[column]:
                hint = f"{year}, {part.name}: {t.number(value)}"
                start, reached = reached, reached + value
                marks.append(box(x - half, up(start), x + half, up(reached), _PAINTS[number], hint))
        if limit is not None:
            marks.append(bar(x - 1.35 * half, x + 1.35 * half, up(limit)))
        if column % every == 0:
            marks.append(text(str(year), x, bottom + 13, "middle", "muted"))
    return canvas.chart(y.title, bottom + 24, legend, line(left, up(0), canvas.WIDTH, up(0)), marks)
