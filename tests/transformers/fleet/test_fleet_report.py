import pytest

from gridlife.transformers.fleet.notices import TOPICS
from gridlife.transformers.life.notices import GAPS
from tests.support.guides import DOCS, exchanges, play
from tests.support.http import unique
from tests.support.reports import (
    MARKUP,
    Reported,
    formulas,
    records,
    rows,
    section,
    text,
)
from tests.transformers.fleet.fleet import HOT, Y, body, set_costs, unit


@pytest.fixture(scope="module")
def ranking(api):
    district = unique("district")
    set_costs(api, unit(api, district, MARKUP, oil=3))
    unit(api, district, "gassing", ppm=HOT)
    unit(api, district, "unsampled", oil=None, year=2010)
    return Reported(api, "transformer-ranking", body(district))


def test_the_page_sets_apart_what_is_not_known(ranking):
    page = ranking.page()
    [urgent, why] = rows(section(page, "Assess these first"))
    assert (urgent[0][:10], urgent[2], urgent[4][0]) == ("1. gassing", "unknown", "≥")
    assert "Grade 4 in local breakdown" in why[0]
    first, _, _, gaps = rows(section(page, "Ranked by risk"))
    assert first[0].startswith(f"2. {MARKUP}")
    assert first[3] == "5,000,000"
    assert first[5].startswith("Regenerate the oil")
    assert "missing samples; default costs of a failure" in gaps[0]
    assert "<img" not in ranking.html()


def test_the_page_in_norwegian(ranking):
    page = text(ranking.page("nb"))
    assert "Karakter 4 for sirkulerende kjernestrømmer" in page
    assert "Én av 3 transformatorer har manglende prøver." in page
    assert "2017-kroner" in page
    assert not [word for word in (" the ", " with ", " are ") if word in page]
    assert TOPICS.keys() >= GAPS


def test_only_gaps_that_may_change_the_ranks_stay_in_view(ranking):
    summed = [each for each in ranking.result["warnings"] if each["code"] == "transformers_rest_on"]
    severity = {each["values"]["gap"]: each["severity"] for each in summed}
    assert (severity["not_sampled"], severity["default_consequences"]) == ("warning", "info")
    box = ranking.page().find("main/aside")
    assert "missing samples" in text(box.find("ul"))
    assert "have default costs of a failure" in text(box.find("details"))


def test_the_workbook_has_every_figure(ranking):
    book, units = ranking.workbook(), ranking.result["transformers"]
    shown = [(row["label"], row["risk_present_value"]) for row in records(book["Ranking"])]
    assert shown == [(each["label"], each["risk_present_value"]) for each in units]
    last = [each["benefits"][-1] for one in units for each in one["measures"]]
    assert [row[f"benefit_{Y + 9}"] for row in records(book["Measures"])] == last
    assert formulas(book) == []


def test_the_guide_is_true(client_for):
    planner, values = client_for("planner"), {}
    shown = exchanges((DOCS / "methods/transformer-fleet.md").read_text())
    assert len(shown) == 6
    for exchange in shown:
        play(planner, exchange, values)
