from datetime import date
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Axis, Curve, Marker, Range, Series, Swing, canvas
from gridlife.kit.schemas import Notice

EN, NB = Locale("en"), Locale("nb")
AXIS = Axis("NOK")
MARKUP = '<b id="x">Å & {title}</b>'


def plain(text):
    return text.replace("\N{NO-BREAK SPACE}", " ")


def bars(chart):
    """The left and right edges of the bars, by their hints."""
    return {
        rect.findtext("title"): (left := float(rect.get("x")), left + float(rect.get("width")))
        for rect in ElementTree.fromstring(chart).iter("rect")
        if rect.find("title") is not None
    }


def tick(chart, label):
    [x] = [t.get("x") for t in ElementTree.fromstring(chart).iter("text") if t.text == label]
    return pytest.approx(float(x), abs=0.2)


def tornado(swings, base, axis=AXIS):
    return report.tornado(EN, swings, base, axis, low_label="lo", high_label="hi", base_label="b")


@pytest.mark.parametrize(
    ("show", "english", "norwegian"),
    [
        (lambda t: t.number(-1234567.891, 2), "−1,234,567.89", "−1 234 567,89"),
        (lambda t: t.number(-0.2), "0", "0"),
        (lambda t: t.number(None), "–", "–"),
        (lambda t: t.brief(0.04549), "0.0455", "0,0455"),
        (lambda t: t.brief(999.7), "1,000", "1 000"),
        (lambda t: t.exact(0.1 + 0.2), "0.3", "0,3"),
        (lambda t: t.money(228_431.7, "NOK"), "228,000 NOK", "228 000 kr"),
        (lambda t: t.money(12.4, "SEK"), "12 SEK", "12 SEK"),
        (lambda t: t.percent(0.045, None), "4.5%", "4,5 %"),
        (lambda t: t.chance(1), "over 99%", "over 99 %"),
        (lambda t: t.chance(0.004), "under 1%", "under 1 %"),
        (lambda t: t.years(1), "1 year", "1 år"),
        (lambda t: t.date(date(2015, 5, 17)), "17 May 2015", "17. mai 2015"),
        (lambda t: t.listing(["a", "b", "c"]), "a, b and c", "a, b og c"),
    ],
)
def test_each_language_has_its_own_formats(show, english, norwegian):
    assert (plain(show(EN)), plain(show(NB))) == (english, norwegian)


def test_users_text_stays_text_in_every_block_and_chart():
    m, axis = MARKUP, Axis(MARKUP)
    charts = [
        report.stacked_bars(EN, [m], [Series(m, [1]), Series(m, [2])], axis),
        report.range_chart(EN, [Range(m, 0, 1, 2)], axis, span_label=m, middle_label=m),
        tornado([Swing(m, 1, 2)], 1, axis),
        report.histogram(EN, [0, 1], [1], x=axis, y_title=m, markers=[Marker(m, 1)]),
        report.line_chart(EN, [Curve(m, [0, 1], [0, 1])], x=axis, y=axis),
    ]
    html = report.page(
        NB,
        m,
        report.lead(m),
        report.key_figures(report.KeyFigure(m, m, m)),
        report.warnings(NB, [Notice(code="x", message=m)]),
        report.warnings(NB, [Notice(code="x", message=m, severity="info")]),
        report.section(m, report.paragraph(m, None, m), report.note(m), report.facts([(m, m)])),
        report.table([m, report.Column(m, m)], [[report.noted(m, m), m]]),
        [report.figure(chart, m, title=m) for chart in charts],
        subject=m,
        details=[m],
        footer=m,
    )
    body = ElementTree.fromstring(html[html.index("<body>") : html.index("</html>")])
    assert "<b " not in html
    assert body.findtext("header/h1") == MARKUP
    assert '<html lang="nb">' in html


def test_a_page_needs_nothing_from_outside():
    html = report.page(EN, "Title")
    assert [
        word for word in ("<script", "http:", "https:", "@import", "src=") if word in html
    ] == []


def test_absent_parts_leave_no_trace():
    assert report.warnings(EN, []) == ""
    assert "Gone" not in report.facts([("Gone", None), ("Here", "1")])


def test_bars_stack_from_zero_and_negative_parts_go_left():
    series = [Series("a", [30]), Series("b", [-20]), Series("c", [10])]
    chart = report.stacked_bars(EN, ["row"], series, AXIS)
    assert bars(chart) == {
        "a: 30": (tick(chart, "0"), tick(chart, "30")),
        "c: 10": (tick(chart, "30"), tick(chart, "40")),
        "b: −20": (tick(chart, "−20"), tick(chart, "0")),
    }


@pytest.mark.parametrize("size", [1e-100, 1e-70, 1e60, 1e100])
def test_a_figure_of_very_many_digits_leaves_room_for_the_plot(size):
    chart = report.stacked_bars(EN, ["a", "b"], [Series("s", [size, 1])], AXIS)
    assert all(0 < left <= right < canvas.WIDTH for left, right in bars(chart).values())
    chart = report.line_chart(EN, [Curve("c", [10, 20], [0, size])], x=AXIS, y=AXIS)
    assert 0 < tick(chart, "10").expected < tick(chart, "20").expected < canvas.WIDTH


def test_the_tornado_swings_from_the_base_with_the_widest_on_top():
    chart = tornado([Swing("narrow", 20, 40), Swing("wide", 70, 10)], 30)
    assert chart.index("wide") < chart.index("narrow")
    assert bars(chart)["lo: 70"] == (tick(chart, "30"), tick(chart, "70"))
    assert bars(chart)["hi: 10"] == (tick(chart, "10"), tick(chart, "30"))


def test_a_histogram_changes_colour_exactly_at_zero():
    chart = report.histogram(EN, [-10, 30], [5], x=AXIS, y_title="y", sign_labels=("-", "+"))
    *_, loss, gain = ElementTree.fromstring(chart).iter("rect")
    assert float(loss.get("x")) == tick(chart, "−10")
    assert float(gain.get("x")) == tick(chart, "0")
    assert loss.get("fill") != gain.get("fill")


def test_a_year_axis_has_whole_years_without_separators():
    curve = Curve("c", [2026, 2028], [0, 0.5], steps=True)
    chart = report.line_chart(EN, [curve], x=Axis("x", "year"), y=Axis("y", "percent"))
    [path] = ElementTree.fromstring(chart).iter("path")
    assert chart.count(">2027<") == 1
    assert ">50%<" in chart
    assert float(path.get("d").split("H")[1].split("V")[0]) == tick(chart, "2028")


@pytest.mark.parametrize("values", [[], [0], [0, 0], [-5, -5], [1e-12, 2e-12], [1e15, -1e15]])
def test_charts_of_flat_or_missing_data_are_well_formed(values):
    names = ["n"] * len(values)
    for chart in [
        report.stacked_bars(EN, names, [Series("s", values)], AXIS),
        tornado([Swing("n", value, value) for value in values], 0),
        report.histogram(EN, values, [0] * (len(values) - 1), x=AXIS, y_title="y"),
        report.line_chart(EN, [Curve("c", values, values)], x=AXIS, y=AXIS),
    ]:
        assert "nan" not in chart
        assert ElementTree.fromstring(chart).tag == "svg"


@settings(derandomize=True, deadline=None)
@given(st.lists(st.floats(-1e15, 1e15), min_size=1, max_size=3))
def test_a_few_distinct_ticks_cover_any_values(values):
    ticks = canvas.round_ticks(values, AXIS)
    slack = (ticks[1] - ticks[0]) * 1e-5
    assert ticks[0] - slack <= min(values) <= max(values) <= ticks[-1] + slack
    assert 2 <= len(ticks) == len({canvas.tick_label(EN, AXIS, value) for value in ticks}) <= 10


def test_long_names_that_differ_at_the_end_stay_different():
    first, second = (canvas.two_lines("Renew the line " * 12 + end, 200) for end in "AB")
    assert first != second
    assert max(map(canvas.text_width, first)) <= 200


def test_twenty_series_have_fills_of_their_own_that_the_page_defines():
    fills = {canvas.fill(series) for series in range(20)}
    defined = {f"url(#{p.get('id')})" for p in ElementTree.fromstring(canvas.PATTERNS)}
    assert len(fills) == 20
    assert {fill for fill in fills if fill.startswith("url")} == defined
