import io

import openpyxl

from tests.support.grid import all_items, condition, make_component, make_line, make_pylon
from tests.support.http import finish, ok, unique


def start(api, content, **query):
    content = content.encode() if isinstance(content, str) else content
    return finish(api, ok(api.post("/v1/imports/observations", content=content, params=query), 202))


def imported(api, content, **query):
    job = start(api, content, **query)
    assert job["status"] == "succeeded", job
    return ok(api.get(f"/v1/jobs/{job['id']}/result")) | {"job": job["id"]}


def counts(result):
    return [result[name] for name in ("created", "updated", "unchanged", "held")]


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def test_a_netbas_survey_is_stored_once_however_it_is_saved(api):
    pylon = make_pylon(api)
    mast = pylon["external_id"]
    findings = [
        ("Fornyelse - 01 Klemmer og skjøter", "1 - Ingen tegn til svekkelse"),
        ("Fornyelse - 02 Faseline", "2 - Noe nedbryting"),
        ("Fornyelse - 03 Isolator", "1"),
        ("Fornyelse - 04 Stolpe", "3 - Utbredt tegn til nedbryting"),
        ("Fornyelse - 05 Travers og Klaver", "4 - Kritisk"),
        ("Fornyelse - 06 Fundamentering", "5 - Skadet"),
        ("Fornyelse - 12 Stemmer plassering med profil?", "Ja"),
        ("Fornyelse - 15 Er traseen ryddet?", "Nei"),
    ]
    survey = (
        "Befaring 2020\r\n\r\nNettnivå;Objektnummer;Kontrollpunkt;Alvorlighetsgrad;Dato;Merknad\r\n"
    )
    survey += "".join(f"HS;{mast};{at};{found};01.06.2020 10:00;Råte\r\n" for at, found in findings)

    trial = imported(api, survey.encode("cp1252"), dry_run=True)
    assert (trial["applied"], counts(trial)) == (False, [8, 0, 0, 0])
    assert all_items(api, "/v1/observations", pylon_id=pylon["id"]) == []

    result = imported(api, survey.encode("cp1252"))
    assert (counts(result), result["ignored_columns"]) == ([8, 0, 0, 0], ["Nettnivå"])
    stored = all_items(api, "/v1/observations", pylon_id=pylon["id"])
    assert {o["checkpoint"]: o["grade"] or o["answer"] for o in stored} == {
        **{"joint": 1, "conductor": 2, "insulator": 1, "pole": 3, "crossarm": 4, "foundation": 5},
        **{"matches_profile": True, "right_of_way": False},
    }
    assert {(o["observed_at"], o["remark"]) for o in stored} == {("2020-06-01T08:00:00Z", "Råte")}
    assert counts(imported(api, survey.replace(";", "\t").encode("utf-16"))) == [0, 0, 8, 0]

    page = api.get(f"/v1/jobs/{result['job']}/report", params={"lang": "nb"}).text
    assert "Filen er lest inn" in page
    book = openpyxl.load_workbook(
        io.BytesIO(api.get(f"/v1/jobs/{result['job']}/result.xlsx").content)
    )
    assert ("pole", 0, 0, 1, 0, 0) in list(book["Grades"].values)


def test_bad_rows_are_all_listed_and_stop_the_rest_unless_skipped(api):
    pylon = make_pylon(api)
    rows = ["pole,2,2020-06-01", "pole,7,2020-06-02", "roof,1,2020-06-01", "pole,3-4,2020-06-01"]
    rows += ["pole,ja,2020-06-01", "clearance,3,2020-06-01", "pole,1,31.02.2020"]
    table = "pylon,checkpoint,grade,date\n" + "".join(f"{pylon['external_id']},{r}\n" for r in rows)

    result = imported(api, table)
    assert (result["applied"], counts(result), codes(result)) == (False, [0] * 4, ["bad_rows"])
    assert [(error["row"], error["column"]) for error in result["errors"]] == list(
        enumerate(["grade", "checkpoint", "grade", "grade", "grade", "date"], start=3)
    )
    assert all_items(api, "/v1/observations", pylon_id=pylon["id"]) == []

    result = imported(api, table, skip_bad_rows=True)
    assert (result["applied"], result["created"], result["bad_rows"]) == (True, 1, 6)


def test_a_component_is_graded_in_a_stated_scale_and_a_losing_correction_is_named(api):
    pole = make_component(api, external_id=unique("pole"))
    table = f"Nr,checkpoint,grade,date\n{pole['external_id']},Stolpe,{{}},2020-06-01"
    options = {"scale": "5-is-new", "column": "component=Nr"}
    assert codes(imported(api, table.format(2), **options)) == []
    assert codes(imported(api, table.format(5), **options)) == ["worse_grade_stands"]
    assert condition(api, pole["line_id"])["checkpoints"]["pole"]["counts"] == [0, 0, 0, 1, 0]


def test_a_row_is_held_until_its_pylon_is_registered_and_the_file_sent_again(api):
    line, mast = make_line(api), unique("mast")
    table = f"pylon,checkpoint,grade,date\n{mast},pole,4,2020-06-01\n"
    for _ in range(2):
        result = imported(api, table)
        assert (counts(result), codes(result)) == ([0, 0, 0, 1], ["held_observations"])
        assert result["held_rows"] == [{"row": 2, "pylon": mast, "reason": "unknown_pylon"}]
    make_pylon(api, line, external_id=mast)
    assert counts(imported(api, table)) == [0, 1, 0, 0]
    assert condition(api, line["id"])["mean_grade"] == 4


def test_a_file_that_cannot_be_read_fails_the_job(api):
    assert start(api, b"%PDF-1.7")["error"]["code"] == "unreadable_file"
    assert (
        start(api, "checkpoint,grade,date\npole,1,2020-06-01")["error"]["code"] == "missing_column"
    )
