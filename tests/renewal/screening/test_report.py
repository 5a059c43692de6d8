"""The report and the workbook of a screening, against its result."""

import pytest

from tests.support.grid import make_component, make_line, make_pylon, observation, upload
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

GRADES = {
    MARKUP: [5, 4, 3],
    "Åsen": [4, 4],
    "Lia": [3, None],
    "Moen": [2],
    "Nes": [1],
}
REMEDIES = {
    "replace grade 5": "Replace grade 5",
    "replace grade 4 and worse": "Replace grades 4 and 5",
    "renew": "Renew",
}


def request(**changes):
    economics = {"discount_rate": 0.04, "repair_cost_per_hour": 2500}
    return {
        "as_of": "2020-12-31",
        "plan_years": 3,
        "economics": economics | {"material_cost_per_failure": 8000},
        "consequences": {"interruption_cost_per_hour": 50_000},
    } | changes


@pytest.fixture(scope="module")
def grid(api):
    owner, ids = unique("owner"), {}
    for number, (name, grades) in enumerate(GRADES.items()):
        district = ("North", MARKUP)[number % 2]
        line = make_line(api, name=name, owner=owner, district=district, length_km=0.3)
        ids[name] = line["id"]
        for grade in grades:
            pylon = make_pylon(api, line)
            make_component(api, pylon, installed_year=2015 if grade == 1 else 1960)
            assert grade is None or upload(api, observation(pylon, grade)) == ["created"]
    undated = make_line(api, name="Udatert", owner=owner)
    make_component(api, make_pylon(api, undated), installed_year=None)
    return ids | {"Udatert": undated["id"]}


@pytest.fixture(scope="module")
def screening(api, grid):
    return Reported(api, "grid-screening", request(line_ids=list(grid.values())))


@pytest.fixture(scope="module")
def page(screening):
    return screening.page()


def amount(cell):
    return int(cell.replace(",", "").replace("\N{MINUS SIGN}", "-"))


def test_the_answer_comes_first(screening, page):
    totals = screening.result["totals"]
    now = float(f"{totals['risk_cost'][0]:.3g}")
    assert f"failures are expected to cost {now:,.0f} NOK in 2021" in text(page)
    assert f"Work pays on {totals['lines_that_pay']} of 5 lines." in text(page)
    assert f"“{MARKUP}” ranks first." in text(page)


def test_the_ranked_list_equals_the_result_and_gives_reasons(screening, page):
    table = rows(section(page, "The most pressing lines"))
    lines = screening.result["lines"]
    for line, cells, [remark] in zip(lines, table[::2], table[1::2], strict=True):
        assert cells[0] == f"{line['rank']}. {line['name']} {line['district']} · 0.3 km"
        assert amount(cells[1]) == round(line["risk_present_value"])
        if line["best_alternative"]:
            assert cells[2].startswith(f"{REMEDIES[line['best_alternative']]} {line['best_year']}")
            assert amount(cells[3]) == round(line["best_benefit"])
        else:
            assert cells[2:] == ["None pays", "\N{EN DASH}"]
        assert ("without a grade" in remark) == (line["name"] == "Lia")
    assert {bool(line["best_alternative"]) for line in lines} == {True, False}


def test_grade_5_and_unranked_lines_are_not_hidden(page):
    [hazard] = rows(section(page, "Lines with components of grade 5"))
    # One pole at 35,000, and 20,000 to get there.
    assert hazard[1:] == ["1", "Replace grade 5", "55,000"]
    [skipped] = rows(section(page, "Lines that could not be ranked"))
    assert skipped[0] == "Udatert"


def test_the_districts_add_up_to_the_whole(screening, page):
    districts = {row[0]: row for row in rows(section(page, "By district"))}
    assert {name: row[1] for name, row in districts.items()} == {"North": "3", MARKUP: "2"}
    assert sum(amount(row[2]) for row in districts.values()) == pytest.approx(
        screening.result["totals"]["risk_present_value"], abs=1
    )


def test_the_fewest_lines_that_carry_half_the_risk_are_told_with_their_true_share(screening, page):
    risks = [line["risk_present_value"] for line in screening.result["lines"]]
    assert risks[0] < sum(risks) / 2 < sum(risks[:2])
    told = f"Of the risk, {sum(risks[:2]) / sum(risks):.0%} lies on 2 lines, 40% of all."
    assert told in text(section(page, "Where the risk lies"))


@pytest.mark.parametrize("lang", ["en", "nb"])
def test_no_code_or_markup_reaches_the_reader(screening, lang):
    page = screening.page(lang)
    assert page.find(".//img") is None
    assert MARKUP in text(page)
    assert [word for word in text(page).replace(MARKUP, "").split() if set(word) & set("_{")] == []


def test_the_norwegian_page_has_the_same_figures_and_no_english(screening):
    page = screening.page("nb")
    risks = [row[1] for row in rows(section(page, "Linjene som haster mest"))[::2]]
    lines = screening.result["lines"]
    assert risks == [f"{line['risk_present_value']:,.0f}".replace(",", " ") for line in lines]
    assert not {"the", "and", "of", "with", "is", "are", "NOK"} & set(text(page).split())


def test_the_workbook_equals_the_result(screening):
    book, result = screening.workbook(), screening.result
    lines = result["lines"]
    for row, line in zip(records(book["Ranking"]), lines, strict=True):
        single = {name: value for name, value in line.items() if not isinstance(value, list | dict)}
        assert {name: row[name] for name in single} == pytest.approx(single)
    for title, field in {"Risk cost": "risk_cost", "Failures": "failures"}.items():
        for row, line in zip(records(book[title]), lines, strict=True):
            assert [row[str(year)] for year in result["years"]] == pytest.approx(line[field])
        totals = [row[field] for row in records(book["Years"])]
        assert totals == pytest.approx(result["totals"][field])
    options = [(line, option) for line in lines for option in line["alternatives"]]
    for row, (line, option) in zip(records(book["Alternatives"]), options, strict=True):
        assert (row["name"], row["alternative"]) == (line["name"], option["name"])
        benefits = [row[f"benefit_{year}"] for year in (2021, 2022, 2023)]
        assert [row["cost"], *benefits] == pytest.approx([option["cost"], *option["benefits"]])
    assert [row["name"] for row in records(book["Not ranked"])] == ["Udatert"]
    assert formulas(book) == []


def test_a_screening_that_ranks_nothing_says_so(api, grid):
    screening = Reported(api, "grid-screening", request(line_ids=[grid["Udatert"]]))
    assert "No line could be ranked." in text(screening.page())
    assert "Ingen linjer kunne rangeres." in text(screening.page("nb"))
    assert records(screening.workbook()["Ranking"]) == []


def test_a_plan_tells_the_screenings_warnings_in_norwegian_too(api, screening):
    limits = [{"year": year, "budget": 150_000} for year in (2021, 2022, 2023)]
    plan = Reported(api, "portfolio", {"screening_job_id": screening.id, "limits": limits})
    told = text(plan.page("nb"))
    assert "Pålagt av hensyn til sikkerhet, senest 2021" in told
    assert not {"the", "and", "of", "with", "is", "are", "NOK"} & set(told.split())
