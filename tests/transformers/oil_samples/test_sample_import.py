import csv
import io

import pytest

from tests.support.http import ok

# Furnes (2016), Tables 37 and 38, which give only the month. The 2015 sample is another unit's.
GASES = """Trafo;Prøvedato;H2 (ppm);Metan [µl/l];C₂H₆;Etylen (C2H4) ppm;C2H2;CO;CO2;TDCG
@;15.02.2016;7;5;2;186;0;906;4 844;1106
@;15.03.2015;46;16;5;12;0;1232;5860;1311
@;15.05.2014;3;3;2;124;0;513;3490;646
@;15.02.2014;4;5;2;140;2;268;5218;
@;15.02.2013;1;2;2;69;0;314;2670;389
@;15.03.2012;1,3;2,2;1;43,1;;312;2011;
"""
OIL = """Transformer,Date,Breakdown voltage (kV),Water (mg/kg),Acidity,Colour,IFT mN/m,Inhibitor %
@,2016-02-15,80,2.85,0.05,<2.5,34,0.23
@,2015-03-15,69,2.2,0.04,1.0,36,0.3
@,2014-02-15,89,5.6,0.04,<2.0,42,0.24
@,2013-02-15,72,1.6,0.04,2.0,,0.24
@,2012-03-15,82,1.6,,2.0,,0.24
"""


def counts(result):
    return result["created"], result["updated"], result["unchanged"]


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def test_the_swapped_sample_is_flagged_and_its_neighbours_are_not(api, unit):
    assert counts(unit.load(GASES)) == (6, 0, 0)
    result = unit.load(OIL)
    assert (counts(result), result["ignored_columns"]) == ((0, 5, 0), [])
    assert [each["row"] for each in result["implausible"]] == [3]
    page = api.get(f"/v1/jobs/{unit.job['id']}/report", params={"lang": "nb"}).text
    assert "Inhibitorinnhold (%) gikk fra 0,24" in page
    assert api.get(f"/v1/jobs/{unit.job['id']}/result.xlsx").is_success

    samples = unit.samples()
    assert [s["tdcg_ppm"] for s in samples] == [359.6, 388, 421, 645, 1311, 1106]
    [swapped] = [sample for sample in samples if sample["warnings"]]
    assert swapped["sampled_on"] == "2015-03-15"
    signs = {warning["values"]["quantity"] for warning in swapped["warnings"]}
    assert signs == {"c2h4", "inhibitor_percent", "colour"}

    ok(api.post(f"/v1/oil-samples/{swapped['id']}/exclude", json={"reason": "Another unit's."}))
    samples = unit.samples()
    assert not any(sample["warnings"] for sample in samples)
    again = unit.load(GASES)
    assert (counts(again), codes(again)) == ((0, 0, 6), ["still_excluded"])
    assert unit.samples() == samples


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_three_kinds_of_nothing_survive_import_and_export(api, unit, form):
    head = "Trafo;Dato;H2;CH4;C2H2;CO;CO2;Farge;Merknad"
    unit.load(f"{head}\n@;01.03.2020;0;;< 0,5;ikke målt;n.d.;L2,5;=1\n", detection_limit_ppm=10)
    [sample] = unit.samples()
    gases = [sample["ppm"][gas] for gas in ("h2", "ch4", "c2h2", "co", "co2")]
    assert (gases, sample["oil"]["colour"]) == ([0, None, "<0.5", None, "<10"], "<2.5")
    file = api.get(f"/v1/exports/oil-samples.{form}", params={"transformer_id": unit.id}).content
    if form == "csv":
        [row] = csv.DictReader(io.StringIO(file.decode("utf-8-sig")))
        cells = [row[name] for name in ("h2_ppm", "ch4_ppm", "c2h2_ppm", "remark")]
        assert cells == ["0.0", "", "<0.5", "'=1"]
    again = unit.load(file)
    assert (counts(again), again["warnings"]) == ((0, 0, 1), [])


def test_errors_name_row_and_column_and_stop_the_file(unit):
    rows = (
        "Trafo;Dato;Etylen;Farge\n@;01.03.2020;5;1\n@;02.03.2020;-3;1\nnone such;03.03.2020;5;\n"
        "@;04.03.2020;n.d.;\n@;05.03.2020;;\n@;01.03.2020;6;1\n@;01.01.2199;6;\n@;06.03.2020;<0;\n"
    )
    result = unit.load(rows)
    assert [(error["row"], error["column"]) for error in result["errors"]] == [
        *((3, "Etylen"), (4, "Trafo"), (5, "Etylen"), (6, None)),
        *((7, "Etylen"), (8, "Dato"), (9, "Etylen")),
    ]
    assert "cannot be negative" in result["errors"][0]["message"]
    assert counts(unit.load(rows, skip_bad_rows=True, dry_run=True)) == (1, 0, 0)
    assert (result["applied"], unit.samples()) == (False, [])


def test_units_in_headings_are_converted(unit):
    head = "Trafo;Dato;Tan δ (%);Inhibitor \uff08mg/kg\uff09;2-FAL ppb;Vann ved 60 °C (ppm)"
    unit.load(f"{head};Hydrogen (H2)\n@;01.03.2020;1,76;<500;250;14;3\n")
    [sample] = unit.samples()
    assert sample["ppm"]["h2"] == 3
    assert {name: v for name, v in sample["oil"].items() if v is not None} == {
        "dissipation_factor": 0.0176,
        "inhibitor_percent": "<0.05",
        "furfural_ppm": 0.25,
        "water_at_60c_ppm": 14,
    }


@pytest.mark.parametrize(
    ("heading", "query"),
    [
        ("H2 (%)", {}),
        ("Vann %", {}),
        ("C2H4 ppm/år", {}),
        ("Gjennomslag [kV/cm]", {}),
        ("Gass 1 (%)", {"column": "h2=Gass 1 (%)"}),
    ],
)
def test_a_wrong_unit_is_refused(unit, heading, query):
    error = unit.send(f"Trafo;Dato;CO;{heading}\n@;01.03.2020;5;2\n", **query)["error"]
    assert error["code"] == "unknown_unit"
    assert heading in error["detail"]


def test_a_correction_is_told_and_an_empty_cell_erases_nothing(unit):
    unit.add(ppm={"h2": 5, "co": 100})
    result = unit.load("Trafo;Dato;H2;CO\n@;01.03.2020;50;\n")
    assert (counts(result), codes(result)) == ((0, 1, 0), ["readings_replaced", "readings_kept"])
    assert unit.samples()[0]["tdcg_ppm"] == 150


def test_numbers_tell_samples_of_one_day_apart(unit, other):
    unit.add(ppm={"h2": 5})
    rows = (
        "Trafo;Dato;Prøvenr;H2;Vann\n@;01.03.2020;@a;9;\n@;01.03.2020;@b;5;\n@;01.03.2020;@a;;7\n"
    )
    assert counts(unit.load(rows)) == (1, 1, 0)
    assert counts(unit.load(rows)) == (0, 0, 2)
    found = {s["external_id"][-1]: (s["ppm"]["h2"], s["oil"]["water_ppm"]) for s in unit.samples()}
    assert found == {"a": (9, 7), "b": (5, None)}
    [error] = unit.load("Trafo;Dato;H2\n@;01.03.2020;1\n")["errors"]
    assert "Give the sample's number" in error["message"]
    [error] = other.load(f"Trafo;Dato;Prøvenr;H2\n@;01.03.2020;{unit.name}a;1\n")["errors"]
    assert error["column"] == "Prøvenr"


def test_a_row_of_units_under_the_headings_is_read(unit):
    head = "Trafo;Dato;H2;Tan δ;Inhibitor;Farge\n;dd.mm.åååå;[µl/l];%;mg/kg;-\n"
    result = unit.load(f"{head}@;01.03.2020;7;1,76;2400;2\n{head}@;01.03.2021;8;;;\n")
    assert (result["rows"], result["errors"]) == (2, [])
    first = unit.samples()[0]
    oil = [first["oil"][name] for name in ("dissipation_factor", "inhibitor_percent", "colour")]
    assert (first["ppm"]["h2"], oil) == (7, [0.0176, 0.24, 2])


@pytest.mark.parametrize(("heading", "under"), [("H2", "vol%"), ("Inhibitor (%)", "mg/kg")])
def test_a_wrong_unit_under_a_heading_is_not_skipped_as_a_bad_row(unit, heading, under):
    rows = f"Trafo;Dato;{heading}\n;;{under}\n@;01.03.2020;2\n"
    error = unit.send(rows, skip_bad_rows=True)["error"]
    assert (error["code"], under in error["detail"]) == ("unknown_unit", True)


def test_a_first_sample_is_not_taken_for_units(unit):
    [error] = unit.load("Trafo;Dato;H2;CO\n@;01.03.2020;ppm;n/a\n")["errors"]
    assert (error["row"], error["column"]) == (2, "H2")


@pytest.mark.parametrize("top", ["Trafo;@;@\nDato;1.3.2020;1.3.2021", "Dato;1.3.2020;1.3.2021"])
def test_a_sample_to_each_column_is_refused_with_the_remedy(unit, top):
    error = unit.send(f"{top}\nH2 (ppm);4;5\nCO;200;210\n")["error"]
    assert (error["code"], "Transpose" in error["detail"]) == ("transposed_table", True)
