"""The report and the workbook of a cost-benefit job, fetched as a user would."""

import io
import re
from functools import cache
from uuid import uuid4
from xml.etree import ElementTree

import openpyxl
import pytest

from gridlife.kit.locale import Locale
from gridlife.kit.notices import render
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.notices import NOTICES as OF_COMPONENTS
from gridlife.renewal.cost_benefit import notices, words
from gridlife.renewal.cost_benefit.request import Economics, Operation
from gridlife.server.examples import skrastadvarden

MARKUP = '=1+1 <img src="x"> & {name}'


def standard():
    return skrastadvarden.request() | {"method": "standard"}


def repair_only(investment=300_000, replace=None):
    request = standard()
    repair = request["alternatives"][0] | {"investment": investment}
    return request | {"alternatives": [repair | ({"replace": replace} if replace else {})]}


def sound_line(alternatives):
    poles = {"kind": "pole", "material": "creosote", "age_years": 10, "grade": 1, "count": 20}
    line = {"length_km": 1.22, "components": [poles]}
    return standard() | {"line": line, "alternatives": alternatives}


def crowded(measures):
    """Long names that look like markup, uncertain amounts, harms and a row without a grade."""
    request = standard()
    request["line"]["name"] = f"{MARKUP} {'Skråstadvarden' * 8}"
    request["line"]["components"] += [
        {"id": MARKUP, "pylon": MARKUP, "kind": "foundation", "age_years": 61, "grade": 4},
        {"kind": "pole", "material": "salt", "age_years": 30},
    ]
    request["economics"] |= {
        "disproportion_factor": 3,
        "repair_cost_per_hour": {"distribution": "normal", "mean": 1000, "std": 900},
        "material_cost_per_failure": {"distribution": "uniform", "min": 9000, "max": 21000},
    }
    request["operation"] |= {
        "random_failures_per_year": 0.1,
        "safety": {"probability": 0.0002, "value": 30_000_000},
        "environment": {"probability": 0.01, "value": 200_000},
    }
    plans = request["alternatives"]
    request["alternatives"] = []
    for number in range(measures):
        plan = plans[number % 2]
        mode = plan["investment"] * (1 + number / 10)
        request["alternatives"].append(
            plan
            | {
                "name": f"{MARKUP} {'Full fornyelse med belagt line, ' * (number % 4)}{number}",
                "investment": {
                    "distribution": "pert",
                    "min": 0.8 * mode,
                    "mode": mode,
                    "max": 1.5 * mode,
                },
                "operation": {"switching_minutes": 60 - 3 * number},
            }
        )
    return request | {"iterations": 900}


CASES = {
    "standard": standard(),
    "spreadsheet": skrastadvarden.request(),
    "one_measure": repair_only(),
    "dear_but_safe": repair_only(investment=900_000),
    "none_safe": repair_only(replace=[{"kind": "conductor"}]),
    "leave": sound_line(standard()["alternatives"]),
    "no_measure": sound_line([]),
    "no_change": sound_line([{"name": "same"}]),
    "no_irr": sound_line([{"name": "watch less", "operation": {"inspection_interval_years": 0}}]),
    "empty_line": standard() | {"line": {"length_km": 1, "components": []}},
    "eight": crowded(8),
    "fifteen": crowded(15),
}


@pytest.fixture(scope="module")
def job(api):
    """The address of a case's finished job."""

    def post(path, body):
        return api.post(path, json=body).raise_for_status().json()

    def stored():
        return skrastadvarden.stored_request(skrastadvarden.store(post, f"L{uuid4().hex[:8]}"))

    @cache
    def run(case):
        request = stored() if case == "stored" else CASES[case]
        accepted = api.post("/v1/analyses/cost-benefit", json=request)
        assert accepted.status_code == 202, accepted.text
        url = f"/v1/jobs/{accepted.json()['id']}"
        assert api.get(url, params={"wait": 30}).json()["status"] == "succeeded"
        return url

    return run


@pytest.fixture(scope="module")
def page(api, job):
    def fetch(case, lang="en"):
        html = api.get(f"{job(case)}/report", params={"lang": lang}).raise_for_status().text
        return ElementTree.fromstring(html[html.index("<body>") : html.index("</html>")])

    return fetch


@pytest.fixture(scope="module")
def workbook(api, job):
    def fetch(case):
        content = api.get(f"{job(case)}/result.xlsx").raise_for_status().content
        return openpyxl.load_workbook(io.BytesIO(content))

    return fetch


def text(element):
    return " ".join(" ".join(element.itertext()).split())


def section(body, title):
    [found] = [s for s in body.iter("section") if s[0].text == title]
    return found


def rows(element):
    return [[text(cell) for cell in row] for row in element.find(".//tbody")]


def amount(cell):
    return int(cell.replace(",", ""))


def records(sheet):
    header, *values = sheet.values
    return [dict(zip(header, row, strict=True)) for row in values]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "english", "norwegian"),
    [
        (
            "standard",
            r"Choose “renew”: .* save 228,000 NOK over 20 years .* is 9[0-3]%\.",
            r"Velg «renew»: .* spare 228 000 kr over 20 år .* 9[0-3] % sannsynlig .*",
        ),
        (
            # The derived saving of 106,415 at an investment of 300,000, less 600,000 more.
            "dear_but_safe",
            r"Choose “repair”, .*\(grade 5\): .* cost 494,000 NOK more .* is under 1%\.",
            r"Velg «repair», .*\(karakter 5\).* koste 494 000 kr mer .* under 1 %\.",
        ),
        ("none_safe", r"No alternative can be .*grade 5.*", r"Ingen av .*karakter 5.*"),
        ("leave", r"Leave the line .* is over 99%\.", r"La linjen stå .* over 99 % .*"),
        ("no_change", r"Leave the line .* to save anything .*", r"La linjen stå .* ikke engang .*"),
        ("empty_line", r".*has no components.*", r".*har ingen komponenter.*"),
        ("spreadsheet", r"Choose .*overstates savings.*", r"Velg .*overdriver besparelsene.*"),
        ("no_measure", r"No measure was proposed.*", r"Ingen tiltak er foreslått.*"),
    ],
)
def test_the_first_sentence_says_what_to_do_and_how_sure_that_is(page, case, english, norwegian):
    for lang, pattern in (("en", english), ("nb", norwegian)):
        lead = text(page(case, lang).find("main")[0])
        sentence = re.sub(
            r" (This is the thesis's worst|Dette er masteroppgavens verste) .*", "", lead
        )
        assert (sentence == lead) == (case in ("empty_line", "spreadsheet"))
        assert re.fullmatch(pattern, sentence)
        assert ". " not in sentence


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_every_case_reads_without_programmers_words_and_exports(page, workbook, case):
    for lang in ("en", "nb"):
        shown = text(page(case, lang))
        assert re.findall(r"\b(?:None(?! of)|nan|inf|baseline|[a-z]+_[a-z_]+)\b", shown) == []
    assert re.findall(r"\b(?:the|and|of|with|years)\b", shown) == []
    names = [row["name"] for row in records(workbook(case)["Alternatives"])]
    assert names == ["baseline", *(plan["name"] for plan in CASES[case]["alternatives"])]


def test_the_costs_by_category_are_the_derived_ones(page):
    name, *cells = rows(section(page("standard"), "Where the money goes"))[0]
    assert name == "Do nothing"
    derived = [0, 866_966, 482_702, 6583, 1_356_250]
    assert [amount(cell) for cell in cells] == pytest.approx(derived, rel=0.002)


def test_the_spreadsheets_published_totals_are_kept_apart_from_the_averages(page):
    body = page("spreadsheet")
    totals = [amount(row[-1]) for row in rows(section(body, "The spreadsheet's estimate"))]
    assert totals == pytest.approx([1_398_570, 1_118_997, 1_118_457], abs=2)
    baseline, _, renew = rows(section(body, "The alternatives compared"))
    assert amount(baseline[2]) - amount(renew[2]) == pytest.approx(amount(renew[3]), abs=1)
    assert amount(renew[3]) == pytest.approx(720_000, rel=0.08)
    assert renew[-1] == "8.2%"


def test_the_report_has_its_charts_the_worst_component_and_the_assumptions(page):
    body = page("standard")
    for title in ("Where the money goes", "How sure the saving is", "What the answer depends on"):
        assert section(body, title).find(".//svg") is not None
    worst = rows(section(body, "The components in worst condition"))[0]
    assert worst[:3] == ["Pole Creosote-treated wood", "5 immediate danger", "61"]
    assert "Discount rate 6.56%" in text(section(body, "Assumptions"))
    # 73.83 (−ln R) ^ (1 / 4.65) for R = 0.9 and 0.5.
    lifetimes = text(section(body, "Lifetimes"))
    curve = "Weibull: shape 4.65, scale 73.83 years"
    assert f"Creosote-treated wood Expert estimate {curve} 46 68" in lifetimes


@pytest.mark.slow
def test_a_stored_line_is_named_and_dated_and_its_worst_pylon_can_be_found(page, workbook):
    body = page("stored", "nb")
    assert body.findtext("header/h1") == "Skråstadvarden"
    assert "1,22 km · 100 komponenter · per 31. desember 2015" in text(body.find("header"))
    worst = rows(section(body, "Komponentene i dårligst stand"))[0]
    assert re.fullmatch(r"Stolpe, mast \w+-13 Kreosotimpregnert", worst[0])
    assert dict(workbook("stored")["Summary"].values)["line.as_of"].year == 2015


def test_a_missing_return_is_explained(page):
    compared = section(page("no_irr"), "The alternatives compared")
    assert rows(compared)[1][-1] == "–"
    assert "no interest rate" in text(compared)


def test_tables_list_every_measure_where_charts_cannot(page):
    costs = section(page("fifteen"), "Where the money goes")
    assert len(rows(costs)) == 16
    assert "12 leading measures out of 15" in text(costs)


def test_names_stay_text(page, workbook):
    body = page("eight")
    assert body.findtext("header/h1").startswith(MARKUP)
    assert body.find(".//img") is None
    cells = [cell for sheet in workbook("eight") for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}


def test_every_warning_reaches_the_report_and_the_workbook(api, job, page, workbook):
    warnings = api.get(f"{job('eight')}/result").json()["warnings"]
    assert len(page("eight", "nb").findall(".//aside//li")) == len(warnings) > 5
    listed = records(workbook("eight")["Warnings"])
    assert listed == [{"code": w["code"], "message": w["message"]} for w in warnings]


def test_the_workbook_adds_up_and_holds_the_assumptions(workbook):
    book = workbook("spreadsheet")
    renew = [row for row in records(book["Cash flow"]) if row["alternative"] == "renew"]
    assert sum(row["present_value"] for row in renew) == pytest.approx(1_118_457, abs=2)
    assert records(book["Alternatives"])[2]["expected.total"] == pytest.approx(1_118_457, abs=2)
    assert sum(row["iterations"] for row in records(book["Saving histogram"])) == 2 * 10_000
    assert sum(row["count"] for row in records(book["Components"])) == 80
    assumed = dict(book["Assumptions"].values)
    assert assumed["economics.discount_rate"] == 0.0656
    assert assumed["alternatives[1].investment"] == 1_350_000
    assert dict(book["Summary"].values)["recommendation.name"] == "renew"


def test_a_warnings_figures_and_names_are_translated_too():
    nb = Locale("nb")
    missing = OF_COMPONENTS.notice("material_missing", kind="conductor", count=1200, assumed="cu")
    assert render(nb, missing, *notices.CATALOGUES) == (
        "1\xa0200 komponenter av typen faseline mangler materiale. De er regnet som kobber."
    )


@pytest.mark.parametrize("code", ["from_another_version", "ungraded"])
def test_a_warning_that_cannot_be_translated_is_shown_as_it_is(code):
    assert (
        render(Locale("nb"), Notice(code=code, message="Beware."), *notices.CATALOGUES) == "Beware."
    )


def test_every_figure_of_a_request_has_a_plain_name():
    assert {*Economics.model_fields, *Operation.model_fields} - {*words.INPUTS} == {"currency"}
