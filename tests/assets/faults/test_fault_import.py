import io

import openpyxl

from tests.support.http import ok
from tests.support.surveys import codes

FASIT = """\
Rapportnr;Tidspunkt;Avgang;Linje;Mast;Komponent-ID;Anleggsdel;Årsak;Varighet (t);Antall kunder
@-1;05.01.2012 13:00;;;;@-p;;SPREKK/BRUDD;1,5;240
@-2;05.01.2013 13:00;@;;;;Isolator;TORDENVÆR;0,25;
@-3;05.01.2019 13:00;;@;7;;Stolpe;<b>Hakkespett</b>;;3
"""


def counts(result):
    return result["created"], result["updated"], result["unchanged"]


def test_a_norwegian_log_is_upserted(api, log):
    assert counts(log.load(FASIT, dry_run=True)) == (3, 0, 0)
    assert log.faults() == []
    result = log.load(FASIT)
    assert result["linked_to"] == {"component": 2, "pylon": 0, "line": 0, "feeder": 1}
    assert result["doubtful_rows"] == [{"row": 4, "code": "unclassified_cause"}]
    stored = log.faults()
    assert [(f["component_id"], f["cause_class"], f["duration_minutes"]) for f in stored] == [
        (log.old["id"], "wear", 90),
        (None, "random", 15),
        (log.new["id"], "unknown", None),
    ]
    job = f"/v1/jobs/{log.job['id']}"
    for lang, word in (("en", "Unclassified"), ("nb", "Uklassifisert")):
        page = api.get(f"{job}/report", params={"lang": lang}).text
        assert word in page
        assert "&lt;b&gt;Hakkespett" in page
        assert "<b>Hakk" not in page
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"{job}/result.xlsx").content))
    assert ("TORDENVÆR", "random", 1) in book["Causes"].values

    assert counts(log.load(FASIT)) == (0, 0, 3)
    assert log.faults() == stored
    assert counts(log.load(FASIT.replace("TORDENVÆR", "ALDRING"))) == (0, 1, 2)
    assert len(log.faults(cause_class="wear")) == 2
    log.load(FASIT.replace("TORDENVÆR", "LØSE\N{NO-BREAK SPACE}DELER"))
    assert log.faults()[1]["cause"] == "LØSE DELER"


def test_an_old_log_with_no_ids_keeps_twins_and_later_corrections(api, log):
    old = "Dato;Avgang;Komponent;Årsak;Varighet\n" + "05.01.2012;@;Stolpe;VIND;3\n" * 2
    result = log.load(old)
    assert counts(result) == (2, 0, 0)
    assert set(codes(result)) == {"rows_alike", "columns_not_read"}
    first, second = (f"/v1/faults/{fault['id']}" for fault in log.faults())
    ok(api.patch(first, json={"component_id": log.old["id"], "cause_class": "wear", "cost": 9}))
    ok(api.post(f"{second}/void", json={"reason": "A repeat."}))
    before = log.faults(status="all")
    again = log.load(old)
    assert counts(again) == (0, 0, 2)
    assert "still_voided" in codes(again)
    assert log.faults(status="all") == before


def test_bad_rows_are_listed(log):
    text = """\
id,date,line,pylon,kind,end
@-1,2012-01-05 10:00,@,,,2012-01-05 12:30
@-1,2012-01-06,@,,,
@-2,2012-01-05,nowhere-@,,,
@-3,2012-01-05,@,99,,
@-4,2199-01-05,@,,,
@-5,2012-01-05,@,,kite,
@-6,2012-01-05,@,,,2012-01-04
@-7,,@,,,
@-8,2012-01-05,,,pole,
@-1,2012-01-05 10:00,@,,,2012-01-05 12:30
"""
    result = log.load(text)
    columns = ["id", "line", "pylon", "date", "kind", "end", "date", "line"]
    assert [(e["row"], e["column"]) for e in result["errors"]] == list(enumerate(columns, 3))
    assert not result["applied"]
    assert log.faults() == []
    assert counts(log.load(text, skip_bad_rows=True)) == (1, 0, 1)
    assert [fault["duration_minutes"] for fault in log.faults()] == [150]
