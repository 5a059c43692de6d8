"""The kit that every report is made from: one printable HTML page with its charts inline.

A report is a Python function that nests blocks. Plain strings are escaped wherever they go in.

    t = Locale(lang)
    return page(
        t,
        t("Fault statistics"),
        lead(t("Faults are getting rarer.")),
        section(
            t("Faults by year"),
            figure(line_chart(t, [Curve(line.name, years, faults)], x=…, y=…), caption),
        ),
        subject=line.name,
    )
"""

from gridlife.kit.report.bars import Range, Series, Swing, range_chart, stacked_bars, tornado
from gridlife.kit.report.blocks import (
    CONTENT_SECURITY_POLICY,
    Column,
    KeyFigure,
    bullets,
    facts,
    figure,
    first_of,
    key_figures,
    lead,
    note,
    noted,
    page,
    paragraph,
    section,
    subsection,
    table,
    warnings,
)
from gridlife.kit.report.canvas import Axis
from gridlife.kit.report.markup import Content, Html, join, tag
from gridlife.kit.report.matrix import Panel, risk_matrices, zone_label
from gridlife.kit.report.plots import Curve, Marker, histogram, line_chart
from gridlife.kit.report.sketch import Stop, grade_strip, line_map

__all__ = [
    "CONTENT_SECURITY_POLICY",
    "Axis",
    "Column",
    "Content",
    "Curve",
    "Html",
    "KeyFigure",
    "Marker",
    "Panel",
    "Range",
    "Series",
    "Stop",
    "Swing",
    "bullets",
    "facts",
    "figure",
    "first_of",
    "grade_strip",
    "histogram",
    "join",
    "key_figures",
    "lead",
    "line_chart",
    "line_map",
    "note",
    "noted",
    "page",
    "paragraph",
    "range_chart",
    "risk_matrices",
    "section",
    "stacked_bars",
    "subsection",
    "table",
    "tag",
    "tornado",
    "warnings",
    "zone_label",
]
