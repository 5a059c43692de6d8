"""From an empty register to the report, for the two units of Furnes (2016)."""

import pytest

from tests.support.http import finish, ok, problem
from tests.support.reports import MARKUP, Reported, formulas, records, rows, section, text
from tests.transformers.report import cases

NEW_YEAR = "2017-01-01"


def lead(page):
    return text(page.find("main/p"))


def warnings(page):
    return [text(each) for each in page.findall("main/aside//li")]


def trend(page, title):
    """How each point is drawn, and how many lines join them."""
    [chart] = [g for g in page.findall(".//g[@class='trend']") if g[0].text == title]
    points = [g.get("class") for g in chart.findall("g[@class]")]
    return points, len(chart.findall("line[@class='joins']"))


def totals(report):
    return [each["expected"]["total"] / 1000 for each in report.result["alternatives"]]


def test_a_swapped_sample_is_flagged_excluded_and_the_generator_unit_compared(api):
    design = {"role": "generator", "rating_mva": 80, "oil_mass_kg": 19_200}
    id, imported = cases.register(api, MARKUP, design, cases.GENERATOR_SAMPLES)
    [swapped] = imported["implausible"]
    stored = {"transformer_id": id, "as_of": NEW_YEAR}

    before = Reported(api, "transformer-report", stored)
    page = before.page()
    assert lead(page) == (
        "The worst grade is 4 (critical), for core currents. No failure probability can be given "
        "until the unit is assessed for local breakdown and core currents. A doubtful sample is "
        "counted: check it first."
    )
    assert "15 March 2015" in warnings(page)[0]
    said = [
        each["message"] for each in before.result["warnings"] if "2015-03-15" in each["message"]
    ]
    assert len(said) == len(set(said)) > 0
    assert trend(page, "Ethylene, ppm") == (["counted"] * 4 + ["flagged", "counted"], 5)
    # 174 ppm in 337 days, in 19,200 kg of oil at 890 kg/m³.
    assert "Ethylene rate 11.1 ml/day is above 2." in text(section(page, "Condition"))

    ok(api.post(f"/v1/oil-samples/{swapped['sample_id']}/exclude", json={"reason": MARKUP}))
    measure = {"transformer_id": id, "kind": "closer_monitoring", "done_on": "2014-08-01"}
    ok(api.post("/v1/transformer-measures", json=measure))
    estimate = {"mean_years": 8, "p10_years": 3.5}
    judged = {"model": "core_currents", "state": estimate, "estimated_on": NEW_YEAR}
    ok(api.post(f"/v1/transformers/{id}/life-estimates", json=judged | {"reason": MARKUP}))
    study = stored | cases.generator_study() | {"iterations": 500, "seed": 1}
    compared = Reported(api, "transformer-comparison", study | {"models": ["core_currents"]})

    assert totals(compared) == pytest.approx([6513, 7612, 9427, 4950, 4892], abs=1)
    page, norwegian = compared.page(), compared.page("nb")
    assert lead(page).startswith("The unit needs an assessment first")  # For local breakdown.
    assert (
        "“A5” costs least: 4,890,000 NOK over 30 years, with a failure probability of 17%. "
        "“A4” costs only 1.2% more and lowers it to 10%."
    ) in lead(page)
    assert "«A5» koster minst: 4 890 000 kr over 30 år, med 17 %" in lead(norwegian)
    assert rows(section(page, "The alternatives"))[:3] == [
        ["A5", "1", "4,892,000", "17%", "1,621,000"],
        ["2017: Online gas monitor; 2020: Core rehabilitation; 2030: Replacement"],
        ["A4", "2", "4,950,000", "10%", "1,563,000"],
    ]
    # Without the monitor's effect A1 is cheapest, and A4 is A1 with the monitor's price.
    reruns = {row[0]: row[1:] for row in rows(section(page, "Does the ranking hold?"))}
    assert reruns["Measures change the consequences by 0% of what is assumed"] == [
        "A1, A4, A2, A5, A3",
        "1,180,000",
    ]
    curve = rows(section(page, "Failure probability if nothing is done"))
    assert curve[2][1:] == ["8.0", "3.5", "24%", "74%"]
    # 62 ppm in 641 days.
    assert "Gassrate for etylen 2,09 ml/døgn er over 2." in text(section(norwegian, "Tilstand"))

    later = ["excluded", "counted"]
    assert trend(page, "Ethylene, ppm") == (["event", *["counted"] * 4, *later], 4)
    assert trend(page, "Acetylene, ppm") == (["event", *["counted"] * 3, *later], 3)
    assert trend(page, "Colour")[0][3:] == ["counted below", "excluded", "counted below"]
    assert ["2015-03-15", "Excluded", MARKUP] in rows(section(page, "Trends"))
    assert page.find("header/h1").text == MARKUP
    assert page.find(".//img") is None
    assert not set(warnings(page)) & set(warnings(norwegian))

    workbook = compared.workbook()
    samples = records(workbook["Samples"])
    assert [each["c2h2_ppm"] for each in samples[:3]] == [None, 0, 2]
    assert [samples[2]["colour"], samples[4]["status"]] == ["<2", "excluded"]
    assert [each["total"] / 1000 for each in records(workbook["Alternatives"])] == pytest.approx(
        totals(compared)
    )
    assert formulas(workbook) == []

    again = finish(api, ok(api.post(f"/v1/jobs/{before.id}/rerun"), 202))
    assert api.get(f"/v1/jobs/{again['id']}/report").text == before.html()
    assert "flagged" in trend(before.page(), "Ethylene, ppm")[0]


def test_the_grid_unit_is_graded_from_a_norwegian_table_and_compared(api):
    id, imported = cases.register(api, "T1", {"rating_mva": 20}, cases.GRID_SAMPLES)
    assert (imported["created"], imported["implausible"]) == (3, [])
    stored = {"transformer_id": id, "as_of": "2014-06-15"}
    study = stored | cases.grid_study() | {"models": ["insulation_ageing"], "iterations": 0}
    compared = Reported(api, "transformer-comparison", study)

    assert totals(compared) == pytest.approx([258, 224, 490, 781, 2059], rel=0.01)
    page = compared.page("nb")
    assert "«A2» koster minst: 224 000 kr over 30 år, med 2,1 % sviktsannsynlighet." in lead(page)
    grade = rows(section(page, "Tilstand"))[0]
    assert grade[:2] == ["Aldring av isolasjonen", "3 utbredt nedbrytning"]
    assert "Syretall 0,09 mg KOH/g er minst 0,07." in grade[2]
    assert "Grenseflatespenning 24 mN/m er under 25." in grade[2]
    assert "Syretallet 0,09 har nådd 0,07" in text(section(page, "Oljekvalitet"))
    [repeated] = [each for each in warnings(page) if "mer enn én gang" in each]
    assert repeated.startswith("Hvert av alternativene «A1», «A2» og «A3» går tilbake")

    gases = dict.fromkeys(("h2", "ch4", "c2h4", "c2h6", "co", "co2"), 10) | {"c2h2": "<0.5"}
    sample = {"transformer_id": id, "sampled_on": "2014-06-15", "external_id": id, "ppm": gases}
    ok(api.post("/v1/oil-samples", json=sample))
    assert lead(Reported(api, "transformer-report", stored).page()) == (
        "The worst grade is 3 (extensive degradation), for insulation ageing. If nothing is done, "
        "the probability of failure within 5 years is 7.1%, and the mean life left is 10 years."
    )

    override = {"model": "insulation_ageing", "grade": "2+", "reason": "Regenerated last week."}
    path = f"/v1/transformers/{id}/grade-overrides"
    ok(api.post(path, json=override | {"assessed_on": "2014-06-15"}))
    page = Reported(api, "transformer-report", stored).page()
    assert "Regenerated last week. The samples give grade 3." in text(section(page, "Condition"))
    assert rows(section(page, "Failure probability if nothing is done"))[0][1] == "31.6"


def test_a_unit_of_which_nothing_is_known_is_not_called_sound(api):
    id, _ = cases.register(api, "Bare", {})
    report = Reported(api, "transformer-report", {"transformer_id": id})
    assert report.result["life"]["status"] == "needs_assessment"
    assert lead(report.page()).startswith(
        "No sample gives the unit a grade. No failure probability"
    )
    assert len(warnings(report.page("nb"))) == 3
    assert records(report.workbook()["Samples"]) == []

    unknown = {"transformer_id": report.id}
    problem(api.post("/v1/analyses/transformer-report", json=unknown), 422, "unknown_transformer")


def test_a_comparison_without_a_stored_unit_combines_its_models(api):
    life = {"mean_years": 8, "p10_years": 3.5}
    study = {
        "states": {"local_breakdown": life, "core_currents": life},
        "consequences": cases.generator_study()["consequences"],
        "alternatives": [{"name": "Run on", "measures": []}],
        "iterations": 0,
    }
    report = Reported(api, "transformer-comparison", study)
    page = report.page()
    assert lead(page).startswith("“Run on” is the only alternative")
    combined = rows(section(page, "Failure probability if nothing is done"))[3]
    assert combined[3:] == ["42%", "93%"]  # 1 − (1 − F)², with F = 0.2415 and 0.7353.
    assert "Samples" not in report.workbook().sheetnames
