"""Every warning reads as prose in both languages, and a gap in the data stays a gap."""

import re
from xml.etree import ElementTree

import pytest

from gridlife.kit.locale import Locale
from gridlife.kit.notices import render
from gridlife.kit.report.trends import Limit, Point, Trend, TrendLabels, trend_charts
from gridlife.kit.schemas import Notice
from gridlife.transformers.comparison import notices as of_comparison
from gridlife.transformers.comparison.report.notices import CATALOGUES
from gridlife.transformers.condition import notices as of_condition
from gridlife.transformers.life import notices as of_life
from tests.support.reports import placeholders

NOT_IN_REPORTS = {"independent_models", "paper_worn_out"}  # They hold a formula and a field.
TEMPLATES = [
    (code, message.text)
    for subject in (of_life, of_condition, of_comparison)
    for code, message in subject.NOTICES.messages.items()
    if code not in NOT_IN_REPORTS
]
VALUES = {
    "model": "core_currents",
    "parameter": "c2h4_ml_per_day",
    "parameters": "water_at_60c_ppm, c2h2",
    "since": "2020-01-02",
    "value": "0.09",
}


@pytest.mark.parametrize(("code", "template"), TEMPLATES, ids=[code for code, _ in TEMPLATES])
def test_a_warning_is_worded_in_both_languages_without_codes(code, template):
    values = {
        name: VALUES.get(name, "2020-01-02" if name.endswith("_on") else 2)
        for name in placeholders(template)
    }
    if code == "life_not_positive":
        values["model"] = "insulation_ageing"
    notice = Notice(code=code, message="untranslated", values=values)
    english, norwegian = (render(Locale(lang), notice, *CATALOGUES) for lang in ("en", "nb"))
    assert english != norwegian
    assert not re.search(r"[a-z]_[a-z]|2020-01", english + norwegian)
    assert "0.09" not in norwegian


def test_a_trend_breaks_at_a_gap_passes_an_excluded_point_and_reaches_the_next_limit():
    points = [
        Point(2010, 1),
        Point(2011, None),
        Point(2012, 0),
        Point(2013, 8, standing="excluded"),
        Point(2014, 0.5, relation="<"),
    ]
    limits = [Limit("near", 9), Limit("far", 500)]
    labels = TrendLabels(*"abcdefg")
    svg = ElementTree.fromstring(
        trend_charts(Locale("en"), "Gases", [Trend("Acetylene", points, limits)], [], labels)
    )
    chart = svg.find("g[@class='trend']")
    drawn = [each.get("class") for each in chart.findall("g[@class]")]
    assert drawn == ["counted", "counted", "excluded", "counted below"]
    [joined] = chart.findall("line[@class='joins']")
    years = {each.text: each.get("x") for each in chart.findall("text")}
    assert (joined.get("x1"), joined.get("x2")) == (years["2012"], years["2014"])
    assert [each.text for each in chart.findall("text[@class='limit']")] == ["near"]
