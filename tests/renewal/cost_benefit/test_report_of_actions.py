"""Dated work, failure types, series, another reference and timing, on the page and the sheets."""

import io
import re
from xml.etree import ElementTree

import openpyxl
import pytest

from gridlife.server.examples import skrastadvarden
from tests.support.http import finish, ok

MARKUP = '=1+1 <img src="x">'


def dated():
    body = skrastadvarden.request() | {"method": "standard", "iterations": 1000}
    work = {"kind": "renovation", "name": MARKUP, "year": 3, "economic_life_years": 35}
    work |= {"cost": {"distribution": "uniform", "min": 8e5, "max": 1e6}}
    work |= {"replace": body["alternatives"][1]["replace"], "notified_outage": {"hours": 6}}
    worst = {"kind": "single_replacements", "cost_per_component": 30_000}
    worst |= {"economic_life_years": 25, "replace": [{"min_grade": 5}]}
    patrol = {"kind": "inspection", "year": 1, "every_years": 2, "cost_per_km": 4300}
    cable = {"kind": "cabling", "year": 2, "cost_per_km": 1_003_000, "economic_life_years": 40}
    cable |= {"remove_all": True, "operation": {"random_failures_per_year": 0.01}}
    cable |= {"notified_outage": {"count": 2, "cost": 8000}}
    body["alternatives"] += [
        {"name": "later", "actions": [worst, work, patrol]},
        {"name": "cable", "actions": [cable, {"kind": "demolition", "year": 3, "cost": 90_000}]},
    ]
    body["operation"]["random_failures_per_year"] = 0.1
    types = [
        {"name": "Storm", "random_share": 0.5, "duration_hours": 12},
        {"name": "Linebrudd", "kinds": ["conductor"], "repair_cost_per_event": 40_000},
    ]
    asked = {"reference": "repair", "timing": {}, "failure_scales": [0.5, 2]}
    return body | asked | {"failure_types": types}


def series(reference="baseline"):
    body = skrastadvarden.request() | {"method": "standard", "iterations": 1000, "timing": {}}
    costs = {"interruption_cost_per_event": 208_100, "repair_cost_per_event": 8560}
    work = {"kind": "renovation", "year": 1, "cost": 2e6, "economic_life_years": 25}
    own = [{"failure_type": "Feil", "failures_per_year": [1] + [0.2] * 19}]
    return body | {
        "line": {"length_km": 10, "components": []},
        "failure_types": [{"name": "Feil"} | costs],
        "failure_series": [{"failure_type": "Feil", "failures_per_year": [1.5] * 20}],
        "alternatives": [{"name": "renew", "actions": [work], "failure_series": own}],
        "reference": reference,
    }


def baseline_wins():
    body = series("renew")
    body["alternatives"][0]["actions"][0]["cost"] = 9e6
    return body


def pays_later():
    body = skrastadvarden.request() | {"method": "standard", "iterations": 1000, "timing": {}}
    poles = {"kind": "pole", "material": "creosote", "age_years": 50, "count": 20}
    renew = {"name": "renew", "investment": 300_000, "economic_life_years": 35}
    body["line"]["components"], body["alternatives"] = [poles], [renew]
    body["economics"]["load_growth"] = 0.2
    body["operation"]["energy_loss_kwh"] = 2000
    renew["operation"] = {"energy_loss_kwh": 0}
    return body | {"timing": {"latest_start_year": 19}}


CASES = {
    "pays_later": pays_later(),
    "dated": dated(),
    "series": series(),
    "reference_wins": series("renew"),
    "baseline_wins": baseline_wins(),
}


@pytest.fixture(scope="module")
def done(api):
    """For each case its result, its pages by language, and its sheets as records."""
    found = {}
    for case, body in CASES.items():
        job = finish(api, ok(api.post("/v1/analyses/cost-benefit", json=body), 202))
        url, pages = f"/v1/jobs/{job['id']}", {}
        for lang in ("en", "nb"):
            html = api.get(f"{url}/report", params={"lang": lang}).raise_for_status().text
            pages[lang] = ElementTree.fromstring(html[html.index("<body>") : html.index("</html>")])
        content = api.get(f"{url}/result.xlsx").raise_for_status().content
        book = openpyxl.load_workbook(io.BytesIO(content))
        assert not any(c.data_type == "f" for sheet in book for row in sheet.rows for c in row)
        tables = {sheet.title: list(sheet.values) for sheet in book}
        sheets = {
            name: [dict(zip(header, row, strict=True)) for row in rows]
            for name, (header, *rows) in tables.items()
        }
        found[case] = ok(api.get(f"{url}/result")), pages, sheets
    return found


def text(element):
    return " ".join(" ".join(element.itertext()).split())


def tables(page, title):
    [found] = [s for s in page.iter("section") if s[0].text == title]
    return [[[text(cell) for cell in row] for row in body] for body in found.iter("tbody")]


def amount(cell):
    return int(cell.split()[0].replace(",", "").replace("−", "-"))


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_the_pages_have_no_programmers_words_and_no_markup_of_the_users(done, case):
    for page in done[case][1].values():
        shown = text(page)
        assert re.findall(r"\b(?:None(?! of)|nan|inf|baseline|[a-z]+_[a-z_]+)\b", shown) == []
        assert page.find(".//img") is None
        assert (MARKUP in shown) == (case == "dated")
    assert re.findall(r"\b(?:the|and|of|with|years)\b", shown) == []


@pytest.mark.parametrize(
    ("case", "sentence"),
    [
        ("dated", "compared with “repair”"),
        ("series", "compared with doing nothing"),
        ("reference_wins", "Choose “renew”: it is the reference"),
        ("baseline_wins", "Leave the line as it is: it is expected to save"),
    ],
)
def test_the_first_sentence_names_the_reference(done, case, sentence):
    page = done[case][1]["en"]
    assert sentence in text(page.find("main")[0])
    assert "no components" not in text(page.find("main")[0])
    assert case == "series" or "from doing nothing" not in text(page)


def test_a_start_that_beats_the_recommendation_is_told_beside_it(done):
    result, pages, _ = done["pays_later"]
    # The loss is worth 1,000 × 1.2ⁿ × 1.02ⁿ in year n, and outgrows the capital cost only late.
    assert result["recommendation"]["name"] == "baseline"
    best = result["alternatives"][1]["timing"]["best_year"]
    assert best > 10
    assert f"If “renew” starts in year {best}" in text(pages["en"].find("main")[1])
    assert "years as planned" not in text(done["dated"][1]["en"])


def test_the_page_shows_the_results_years_and_break_evens(done):
    result, pages, _ = done["dated"]
    options = {option["name"]: option for option in result["alternatives"]}
    overview, by_year = tables(pages["en"], "When to act")
    assert [row[0].split()[0] for row in overview] == ["renew", "later", "cable"]
    for name, _, _, best, saving, _ in overview:
        timing = options[name.split()[0]]["timing"]
        assert (amount(best), amount(saving)) == (timing["best_year"], round(timing["best_saving"]))
    years = options[result["recommendation"]["name"]]["timing"]["years"]
    assert [amount(row[1]) for row in by_year] == [round(year["saving"]) for year in years]
    [renew] = [r for r in tables(pages["en"], "Where it breaks even")[0] if r[0] == "renew"]
    assert amount(renew[2]) == round(options["renew"]["break_even"]["price"]["break_even_price"])
    work = tables(pages["en"], "What the measures are")[1]
    assert [(row[1], amount(row[3])) for row in work if row[0] == "later"] == [
        ("0", 30_000),
        ("1, 3 … 19", round(10 * 4300 * 1.22)),
        ("3", 900_000),
    ]


def test_the_workbook_has_a_row_for_each_figure(done):
    result, _, sheets = done["dated"]
    later = result["alternatives"][3]

    def column(sheet, name):
        return [row[name] for row in sheets[sheet] if row["alternative"] == "later"]

    savings = [year["saving"] for year in later["timing"]["years"]]
    assert column("Timing", "saving") == pytest.approx(savings)
    assert column("Actions", "name") == [None, MARKUP, None]
    assert column("Break-even prices", "price") == pytest.approx([30_000, 900_000, 52_460])
    assert column("Failure scales", "scale") == [0.5, 2]
    assert column("Failure types", "name") == ["Storm", "Linebrudd"]
    assert column("Failures by type", "failures")[:20] == pytest.approx([0.05] * 20)
    assert sheets["Alternatives"][3]["timing.best_year"] == later["timing"]["best_year"]
    assert {"field": "reference", "value": "repair"} in sheets["Summary"]
    given = [row["failures"] for row in done["series"][2]["Failure series"]]
    assert given == [1.5] * 20 + [1] + [0.2] * 19
