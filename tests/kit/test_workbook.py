import io
import tempfile
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from uuid import uuid4

import numpy as np
import openpyxl
import pytest

from gridlife.kit import workbook
from gridlife.kit.workbook import Sheet, write_workbook


def read(*sheets):
    return openpyxl.load_workbook(io.BytesIO(write_workbook(sheets)))


def cell(value):
    return read(Sheet("One", ["value"], [[value]]))["One"]["A2"]


@pytest.mark.parametrize(
    "text",
    ["=1+1", "{=SUM(A1)}", "+47", "@a", "007", "1e5", "mailto:a", " blåbær ", "<r><t>x</t></r>"],
)
def test_text_stays_text_in_cells_and_headers(text):
    for [shown] in read(Sheet("One", [text], [[text]]))["One"].iter_rows():
        assert (shown.value, shown.data_type, shown.hyperlink) == (text, "s", None)


@pytest.mark.parametrize(
    ("value", "stored"),
    [
        (None, None),
        (float("nan"), None),
        (True, True),
        (0, 0),
        (np.int64(1954), 1954),
        (np.float32(0.5), 0.5),
        (Decimal("12.25"), 12.25),
        (-1234567.891, -1234567.891),
        (10**17 + 1, "100000000000000001"),
        (date(2015, 5, 17), datetime.fromisoformat("2015-05-17")),
        (date(1890, 1, 2), "1890-01-02"),
    ],
)
def test_values_are_stored_without_loss(value, stored):
    assert cell(value).value == stored


def test_an_id_is_text():
    identifier = uuid4()
    assert cell(identifier).value == str(identifier)


def test_a_time_with_an_offset_is_shown_in_utc_and_says_so():
    shown = cell(datetime(2026, 6, 1, 1, 30, tzinfo=timezone(timedelta(hours=2))))
    assert shown.value == datetime.fromisoformat("2026-05-31T23:30")
    assert "UTC" in shown.number_format


def test_amounts_have_thousands_separators_and_years_have_none():
    assert "#,##0" in cell(228000.0).number_format
    assert cell(1954).number_format == "0"


def test_text_too_long_for_a_cell_shows_that_it_was_cut():
    assert cell("x" * 40_000).value == "x" * 32_766 + "…"


def test_sheet_names_are_made_valid_and_unique():
    names = ["a/b: [c]?", "A B C", "'quoted'", "", "History", "x" * 40, "x" * 41]
    assert read(*(Sheet(name, ["a"], []) for name in names)).sheetnames == [
        "a b c",
        "A B C (2)",
        "quoted",
        "Sheet",
        "History (2)",
        "x" * 31,
        "x" * 27 + " (2)",
    ]


def test_the_header_is_bold_and_frozen_and_columns_fit_their_content():
    sheet = read(Sheet("One", ["id", "remark"], [[1, "y" * 40]]))["One"]
    assert sheet["A1"].font.b
    assert sheet.freeze_panes == "A2"
    assert sheet.column_dimensions["A"].width < 15 < 40 < sheet.column_dimensions["B"].width


@pytest.mark.parametrize(("rows", "pages"), [(300, 1), (301, 2), (700, 3)])
def test_rows_beyond_a_full_sheet_continue_on_the_next(monkeypatch, rows, pages):
    monkeypatch.setattr(workbook, "MAX_DATA_ROWS", 300)
    book = read(Sheet("Grid", ["n"], ([n] for n in range(rows))))
    assert book.sheetnames == ["Grid", "Grid (2)", "Grid (3)"][:pages]
    assert {sheet["A1"].value for sheet in book} == {"n"}
    assert [n for sheet in book for [n] in list(sheet.values)[1:]] == list(range(rows))


def test_a_row_wider_than_the_header_is_refused_and_leaves_no_file(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(ValueError, match="more cells than columns"):
        write_workbook([Sheet("One", ["a"], [[1, 2]])])
    assert list(tmp_path.iterdir()) == []
