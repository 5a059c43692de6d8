"""The reliability report and workbook."""

import io
import re
from copy import deepcopy

import openpyxl
import pytest

from gridlife.kit.locale import Locale
from gridlife.reliability.indices.report.words import Figures
from tests.support.http import finish, ok

MARKUP, FORMULA = "<b>{old}</b> & worn", "=1+1"
TIMES = {"remote": 5, "mixed": 45, "manual": 60}


def feeder(name, tag="", scale=1):
    """A trunk fault (1 a year) takes all 320 customers for 4 h. A spur fault (1 a year) takes the
    village's 300 for 45 min and the farms' 20 for 2 h: 1280 + 265 = 1545 customer-hours."""
    village, farms = f"village{tag}", f"farms{tag}"
    branches = [
        {"id": f"trunk{tag}", "from_node": "station", "to_node": village, "length_km": 10 * scale,
         "faults_per_km_year": 0.1, "repair_hours": 4, "from_device": "breaker", "feeder": name},
        {"id": f"spur{tag}", "from_node": village, "to_node": farms, "length_km": 5 * scale,
         "faults_per_km_year": 0.2, "repair_hours": 2, "from_device": "manual"},
    ]  # fmt: skip
    loads = [
        {"node": node, "customers": count, "average_mw": mw, "reference_mw": 2 * mw,
         "group": "household"}
        for node, count, mw in ((village, 300, 0.6), (farms, 20, 0.1))
    ]  # fmt: skip
    return branches, loads


def body(*feeders, **more):
    network = {
        "sources": ["station"],
        "branches": [branch for branches, _ in feeders for branch in branches],
        "loads": [load for _, loads in feeders for load in loads],
    }
    return deepcopy({"switching_minutes": TIMES, "network": network, **more})


def run(api, request):
    job = finish(api, ok(api.post("/v1/analyses/network-reliability", json=request), 202))
    assert job["status"] == "succeeded", job
    return f"/v1/jobs/{job['id']}"


def page(api, job, lang="en"):
    response = api.get(f"{job}/report", params={"lang": lang})
    assert response.status_code == 200, response.text
    return response.text.replace("\N{NO-BREAK SPACE}", " ")


def rows(html, heading):
    """The cells of the first table under a heading."""
    table = html.split(f"<h2>{heading}</h2>")[1].split("<tbody>")[1].split("</tbody>")[0]
    return [re.findall(r"<td[^>]*>(.*?)</td>", row) for row in table.split("</tr>")[:-1]]


def workbook(api, job):
    response = api.get(f"{job}/result.xlsx")
    assert response.status_code == 200, response.text
    return openpyxl.load_workbook(io.BytesIO(response.content))


def records(sheet):
    header, *rest = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rest]


def test_the_answer_and_both_views_in_both_languages(api):
    job = run(api, body(feeder("North")))
    english, norwegian = page(api, job), page(api, job, "nb")
    assert "lose supply 2 times a year, and to be without it for 4.83 h a year" in english
    assert "miste strømmen 2 ganger i året, og å være uten strøm i 4,83 t i året" in norwegian
    assert "99.945%" in english
    assert rows(english, "Feeders as experienced") == [
        ["North", "320", "2.00", "4.83", "2.41", "3.45"]
    ]
    assert rows(english, "Feeders as the cause") == [
        ["North", "2.00", "640", "1,545", "100%", "3.45"]
    ]
    assert [row[1:] for row in rows(english, "Weak lines")] == [
        ["10.0", "1.00", "1,280", "83%"],
        ["5.0", "1.00", "265", "17%"],
    ]
    assert [row[1:4] for row in rows(english, "The worst-served load points")] == [
        ["20", "2.00", "6.00"],
        ["300", "2.00", "4.75"],
    ]
    assert "Not priced" in english
    assert "MAIFI" not in english, "no temporary faults were given"
    assert "The spread between years" not in english


def test_many_feeders_show_the_worst_and_the_workbook_has_all(api):
    feeders = [feeder(f"F{n}", n, scale=n) for n in range(1, 31)]
    job = run(api, body(*feeders, tariff={}, monte_carlo={"years": 200, "seed": 1}))
    english, book = page(api, job), workbook(api, job)
    for heading in ("Feeders as experienced", "Feeders as the cause"):
        assert [row[0] for row in rows(english, heading)] == [f"F{n}" for n in range(30, 18, -1)]
    assert "The first 12 of 30 are shown" in english
    assert "From 200 simulated years" in english
    assert "<h2>Avbruddskostnad</h2>" in page(api, job, "nb")
    total = 1545 * sum(range(1, 31))
    for name in ("Feeders, experienced", "Feeders, caused", "Causes", "Zones", "Components"):
        assert sum(row["customer_hours"] for row in records(book[name])) == pytest.approx(total)
    assert len(records(book["Load points"])) == 60
    assert records(book["Components"])[0]["per_failure.customer_hours"] == pytest.approx(1280)
    assert {row["years"] for row in records(book["Spread between years"])} == {200}
    assert ("switching_minutes.mixed", 45) in book["Assumptions"].values


def test_users_text_stays_text_and_warnings_are_translated(api):
    request = body(feeder(MARKUP, MARKUP), feeder(FORMULA), tariff={})
    network = request["network"]
    island = {"id": f"island{MARKUP}", "from_node": "x", "to_node": f"y{MARKUP}", "length_km": 1}
    network["branches"].append(island)
    network["loads"].append({**network["loads"][0], "node": f"y{MARKUP}"})
    network["billing"] = [{"customers": 5000}]
    job = run(api, request)
    english, norwegian = page(api, job), page(api, job, "nb")
    for text in (english, norwegian):
        assert "<b>" not in text
        assert "y&lt;b&gt;{old}&lt;/b&gt; &amp; worn" in text
    warnings = ok(api.get(f"{job}/result"))["warnings"]
    assert len(warnings) >= 2
    for warning in warnings:
        assert max(re.findall(r"[a-z ]+", warning["message"]), key=len) not in norwegian
    book = workbook(api, job)
    assert {row["id"] for row in records(book["Feeders, experienced"])} >= {MARKUP, FORMULA}
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert len(records(book["Warnings"])) == len(warnings)


@pytest.mark.parametrize(
    ("part", "change", "said"),
    [
        ("branches", {"faults_per_km_year": 0}, "No fault in the model interrupts a customer"),
        ("loads", {"customers": 0}, "there are no customer indices"),
    ],
)
def test_nothing_to_show(api, part, change, said):
    request = body(feeder("North"), tariff={}, monte_carlo={"years": 10})
    for element in request["network"][part]:
        element.update(change)
    job = run(api, request)
    assert said in page(api, job)
    assert "Load points" in workbook(api, job)


def test_a_small_figure_beside_a_large_one_is_not_shown_as_zero():
    cells = Figures("", None, [12.34, 0.004, 0.0, None]).cells(Locale("en"))
    assert cells == ["12.3", "0.004", "0.0", "\N{EN DASH}"]
