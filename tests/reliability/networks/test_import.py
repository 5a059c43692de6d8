import io
import json
import zipfile

import pytest

from gridlife.kit.workbook import Sheet, write_workbook
from gridlife.reliability.networks.schemas import EXAMPLE
from tests.support.guides import DOCS, exchanges, play
from tests.support.http import finish, ok, unique

TABLES = {
    "sources": "node;capacity_mw\nS;8",
    "Grener": "Gren;Fra;Til;Lengde (km);Bryter fra;Avgang\n"
    "B1;S;A;2,5;recloser;<Sør>\nB2;A;B;3;sikring;",
    "loads": "node;customers;average_mw\nA;120;0,3\nB;40;0,1",
    "customer_groups": "load;group;share\nA;Husholdning;0,75\nA;public;0,25",
    "common_mode_faults": "id;branches;faults_per_year;repair_hours\nC;B1, B2;0,01;8",
    "notes": "text\nanything",
}


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(f"folder/{name}.csv", content)
    return packed.getvalue()


def workbook(tables):
    cells = {name: [row.split(";") for row in text.split("\n")] for name, text in tables.items()}
    return write_workbook(Sheet(name, rows[0], rows[1:]) for name, rows in cells.items())


def submit(api, content, **query):
    return finish(api, ok(api.post("/v1/imports/network", content=content, params=query), 202))


def send(api, content, **query):
    job = submit(api, content, **query)
    assert job["status"] == "succeeded", job
    return ok(api.get(f"/v1/jobs/{job['id']}/result")) | {"job": f"/v1/jobs/{job['id']}"}


def stored(api, result):
    return ok(api.get(f"/v1/networks/{result['network_id']}"))


def test_an_archive_a_workbook_and_single_tables_give_the_same_network(api):
    result = send(api, zipped(TABLES))
    whole = stored(api, result)
    network = whole["network"]
    assert whole["totals"]["length_km"] == 5.5
    assert network["branches"][0]["from_switchgear"]["recloser"]
    assert [part["group"] for part in network["loads"][0]["groups"]] == ["household", "public"]
    assert network["common_mode_faults"][0]["branches"] == ["B1", "B2"]
    assert network["source_capacities"] == [{"node": "S", "capacity_mw": 8}]
    assert result["warnings"][0]["values"]["ids"] == "folder/notes.csv"
    page = api.get(f"{result['job']}/report", params={"lang": "nb"}).text
    assert "&lt;Sør&gt;" in page
    assert "ble ikke lest" in page
    assert api.get(f"{result['job']}/result.xlsx").content.startswith(b"PK")
    assert stored(api, send(api, workbook(TABLES)))["network"] == network

    key = unique("net")
    send(api, TABLES["Grener"], table="branches", source="S", external_id=key)
    for table in ("sources", "loads", "customer_groups", "common_mode_faults", "loads"):
        last = send(api, TABLES[table], table=table, external_id=key)
    assert stored(api, last)["network"] == network


def test_bad_rows_and_dry_runs_change_nothing(api):
    first = send(api, json.dumps(EXAMPLE))
    loads = "node,customers,average_mw\nA,1,0.1\n"
    for row, named in (("X,1,0.1", "'X'"), ("B,-1,0.1", "'B'"), ("B,many,0.1", "many")):
        result = send(api, loads + row, table="loads", network_id=first["network_id"])
        [error] = result["errors"]
        assert (result["applied"], error["table"], error["row"]) == (False, "loads", 3)
        assert named in error["message"]
    assert "Rows to mend" in api.get(f"{result['job']}/report").text
    trial = send(api, loads, table="loads", network_id=first["network_id"], dry_run=True)
    assert trial["quality"]["totals"]["customers"] == 1
    assert stored(api, first)["version"] == 1


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (TABLES["loads"], "unknown_table"),
        (zipped(TABLES)[:200], "unreadable_file"),
        (zipped({"branches": TABLES["Grener"]}), "missing_table"),
        (zipped(TABLES | {"branches": TABLES["Grener"]}), "ambiguous_table"),
        (zipped(TABLES | {"loads": "node\nA"}), "missing_column"),
    ],
    ids=range(5),
)
def test_a_file_that_cannot_be_read_says_why(api, content, code):
    assert submit(api, content)["error"]["code"] == code


@pytest.fixture
def cineldi(shared_data):
    return {path.stem: path.read_bytes() for path in (shared_data / "cineldi").glob("*.csv")}


def test_the_cineldi_files_give_their_published_totals(api, cineldi):
    result = send(api, zipped(cineldi))
    totals = result["quality"]["totals"]
    assert (totals["branches"], totals["loads"], totals["ties"]) == (123, 54, 3)
    assert (totals["first_installed_year"], totals["last_installed_year"]) == (1949, 2017)
    assert round(totals["length_km"], 4) == 28.7318
    assert round(totals["reference_mw"], 5) == 6.40718
    assert round(totals["stated_faults_per_year"], 6) == 0.860052
    assert round(totals["temporary_faults_per_year"], 6) == 0.710217
    assert not result["quality"]["unsupplied_loads"]
    network = stored(api, result)
    assert network["network"]["sources"] == ["1", "36", "62", "88"]
    assumed = {assumption["code"] for assumption in network["assumptions"]}
    assert {"assumed_customers", "assumed_load", "assumed_backup_supplies"} <= assumed


def test_cineldi_without_lengths_keeps_its_faults_and_says_so(api, cineldi):
    files = {name: content for name, content in cineldi.items() if "extra" not in name}
    result = send(api, zipped(files), load_factor=0.5, backup_supplies=False)
    totals = result["quality"]["totals"]
    assert (totals["length_km"], round(totals["stated_faults_per_year"], 6)) == (0, 0.860052)
    assert round(totals["average_mw"], 5) == 3.20359
    assert "assumed_lengths" in {warning["code"] for warning in result["warnings"]}
    assert stored(api, result)["network"]["sources"] == ["1"]


def test_the_guide(api):
    values = {}
    played = [
        play(api, block, values)
        for block in exchanges((DOCS / "reference/networks.md").read_text())
    ]
    assert len(played) == 2
