"""Risk matrices side by side, with each hazard's number in its cell."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import canvas
from gridlife.kit.report.canvas import INK, box, text
from gridlife.kit.report.markup import Content, Html, join, tag

Zone = Literal["green", "yellow", "red"]

ZONES: dict[Zone, Phrase] = {
    "green": Phrase("Green"),
    "yellow": Phrase("Yellow"),
    "red": Phrase("Red"),
}
_FILLS = {"green": "#e6f4e1", "yellow": "#f2c94c", "red": "#b8352b"}
"""Light, middle and dark, so that they differ in a greyscale print too."""

_PANELS_PER_ROW = 3
_CELL_HEIGHT = 19
_GAP = 12


@dataclass(frozen=True)
class Panel:
    title: str
    marks: Mapping[tuple[int, int], Sequence[str]]
    """Short labels by probability and consequence, each counted from 0."""


def zone_label(t: Locale, zone: Zone) -> Html:
    """A zone in running text or a table: its colour and its name."""
    return join(tag("span", class_="zone", style=f"background:{_FILLS[zone]}"), t(ZONES[zone]))


def _mark(labels: Sequence[str], x: float, y: float, room: float) -> Html:
    shown = ",".join(labels)
    if canvas.text_width(shown) > room - 6:
        shown = f"{len(labels)}\N{MULTIPLICATION SIGN}" if len(labels) > 1 else shown
    width = max(canvas.text_width(shown) + 6, 15)
    hint = tag("title", ", ".join(labels))
    pill = tag(
        "rect",
        hint,
        x=x - width / 2,
        y=y - 7.5,
        width=width,
        height=15,
        rx=7.5,
        fill="#fff",
        stroke=INK,
    )
    return join(pill, text(shown, x, y, "middle"))


def risk_matrices(
    t: Locale,
    probabilities: Sequence[str],
    consequences: Sequence[str],
    zones: Sequence[Sequence[Zone]],
    panels: Sequence[Panel],
    title: str,
) -> Html:
    """One matrix for each panel. `zones[probability][consequence]`, both from the lowest."""
    levels = [f"{number} {name}" for number, name in enumerate(probabilities, 1)]
    left = min(max(map(canvas.text_width, levels)), 200) + 8
    pitch = (canvas.WIDTH - 1 - left + _GAP) / _PANELS_PER_ROW
    width = (pitch - _GAP) / len(consequences)
    band = _CELL_HEIGHT * len(levels) + 38
    parts: list[Content] = []
    for number, panel in enumerate(panels):
        start, top = left + number % _PANELS_PER_ROW * pitch, number // _PANELS_PER_ROW * band + 18
        bottom = top + _CELL_HEIGHT * len(levels)
        heading = canvas.shorten(panel.title, pitch - _GAP)
        parts.append(text(heading, start + (pitch - _GAP) / 2, top - 10, "middle"))
        if number % _PANELS_PER_ROW == 0:
            parts.append(text(t("Probability"), 0, top - 10))
            parts.append(text(t("Consequence"), left - 8, bottom + 9, "end"))
            for row, level in enumerate(levels):
                y = bottom - (row + 0.5) * _CELL_HEIGHT
                parts.append(text(canvas.shorten(level, left - 8), 0, y, style="muted"))
        for column in range(len(consequences)):
            x = start + column * width
            parts.append(text(str(column + 1), x + width / 2, bottom + 9, "middle", "muted"))
            for row, zone_row in enumerate(zones):
                y, zone = bottom - row * _CELL_HEIGHT, zone_row[column]
                parts.append(box(x, y - _CELL_HEIGHT, x + width, y, _FILLS[zone], t(ZONES[zone])))
        for (row, column), labels in panel.marks.items():
            x, y = start + (column + 0.5) * width, bottom - (row + 0.5) * _CELL_HEIGHT
            parts.append(_mark(labels, x, y, width))
    return canvas.chart(title, band * -(-len(panels) // _PANELS_PER_ROW), parts)
