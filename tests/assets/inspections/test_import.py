import io
import uuid

import openpyxl
import pytest

from tests.support.grid import (
    all_items,
    condition,
    make_component,
    make_line,
    make_pylon,
    observation,
    upload,
)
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
        ("Fornyelse - 03 Isolator", "1,00E+00"),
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
        assert result["held_rows"] == [
            {"row": 2, "line": None, "pylon": mast, "reason": "unknown_pylon"}
        ]
    make_pylon(api, line, external_id=mast)
    assert counts(imported(api, table)) == [0, 1, 0, 0]
    assert condition(api, line["id"])["mean_grade"] == 4


def test_a_file_that_cannot_be_read_fails_the_job(api):
    assert start(api, b"%PDF-1.7")["error"]["code"] == "unreadable_file"
    assert (
        start(api, "checkpoint,grade,date\npole,1,2020-06-01")["error"]["code"] == "missing_column"
    )


def exported(api, line, suffix="csv"):
    return api.get(f"/v1/exports/observations.{suffix}", params={"line_id": line["id"]}).content


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_what_a_tablet_sent_is_unchanged_when_its_export_is_imported(api, suffix):
    line = make_line(api)
    named, nameless = make_pylon(api, line), make_pylon(api, line, external_id=None)
    pole = make_component(api, nameless)
    cable = ok(api.post("/v1/components", json={"line_id": line["id"], "kind": "conductor"}))
    sent = [
        observation(named, 4, remark=" Råte\N{NO-BREAK SPACE}i topp\r\n=2 m "),
        observation(None, 2, pylon_external_id=named["external_id"], scale="5-is-new", remark=""),
        observation(nameless, 3, pylon_external_id="painted over"),
        observation(None, 1, component_id=pole["id"]),
        observation(None, 2, component_id=cable["id"], checkpoint="conductor"),
        observation(nameless, None, checkpoint="clearance", answer=False),
        observation(named, 5, "2150-01-01T00:00:00Z"),
    ]
    assert upload(api, *sent) == ["created"] * 6 + ["held"]
    before = all_items(api, "/v1/observations", line_id=line["id"])
    result = imported(api, exported(api, line, suffix))
    assert (result["errors"], result["ignored_columns"], counts(result)) == ([], [], [0, 0, 6, 1])
    assert all_items(api, "/v1/observations", line_id=line["id"]) == before


def test_an_edited_export_is_not_taken_for_the_same(api):
    line = make_line(api)
    one, other = make_pylon(api, line), make_pylon(api, line)
    upload(api, observation(one, 4, remark="rot", inspector="crew A"))
    table = exported(api, line).decode()
    moved = table.replace(one["external_id"], other["external_id"])
    for edited, column in [
        (table.replace(",pole,4,", ",pole,3,"), "id"),
        (table.replace(",rot,", ",sound,"), "id"),
        (table.replace("crew A", "crew B"), "id"),
        (moved.replace(one["id"], other["id"]), "id"),
        (moved, "pylon_external_id"),
        (table.replace(one["id"], "117"), "pylon_id"),
    ]:
        assert [error["column"] for error in imported(api, edited)["errors"]] == [column]


def test_another_installations_ids_give_way_to_external_ids(api):
    pylon = make_pylon(api)
    pole = make_component(api, pylon, external_id=unique("pole"))
    ids = [str(uuid.uuid4()) for _ in range(3)]
    remark = " two\r\nlines\N{NO-BREAK SPACE}here"
    table = (
        "id,pylon_id,pylon_external_id,component_id,component_external_id,checkpoint,grade,date,"
        f"remark\n{ids[0]},{ids[1]},{pylon['external_id']},{ids[2]},{pole['external_id']},pole,4,"
        f'2020-06-01,"\'{remark}"\n'
    )
    assert counts(imported(api, table)) == [1, 0, 0, 0]
    [stored] = all_items(api, "/v1/observations", pylon_id=pylon["id"])
    assert (stored["id"], stored["component_id"], stored["remark"]) == (ids[0], pole["id"], remark)
    resent = observation(
        None, 4, "2020-06-01T00:00:00+02:00", id=ids[0], component_id=pole["id"], remark=remark
    )
    assert upload(api, resent) == ["duplicate"]


def test_held_observations_are_exported_and_count_once_their_assets_come(api):
    line, mast = make_line(api), unique("mast")
    pylon, pole = str(uuid.uuid4()), str(uuid.uuid4())
    sent = [
        observation(None, 4, pylon_external_id=mast),
        observation(None, 4, pylon_id=pylon),
        observation(None, 4, component_id=pole),
    ]
    assert upload(api, *sent) == ["held"] * 3
    header, *rows = api.get("/v1/exports/observations.csv?status=held").text.splitlines()
    table = "\n".join([header, *(row for row in rows if row[:36] in {o["id"] for o in sent})])
    assert counts(imported(api, table)) == [0, 0, 0, 3]

    register = "line,pylon,pylon_uuid,component_uuid,kind\n"
    register += f"{line['external_id']},{mast},{pylon},{pole},pole\n"
    finish(api, ok(api.post("/v1/imports/register", content=register), 202))
    assert counts(imported(api, table)) == [0, 3, 0, 0]
    assert len(all_items(api, "/v1/observations", component_id=pole)) == 1
