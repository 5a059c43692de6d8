import io
import zipfile
from datetime import UTC, date, datetime

import openpyxl
import pytest

from gridlife.kit import tabular as t
from gridlife.kit.errors import GridlifeError
from gridlife.kit.settings import settings
from gridlife.kit.workbook import Sheet

KINDS = t.Vocabulary("kind", {"pole": ["Stolpe"], "pipe": ["Rør"]})
COLUMNS = [
    t.Column("id", t.Identifier(), required=True),
    t.Column("kind", t.Choice(KINDS), ["Type"]),
    t.Column("year", t.Year(), ["Byggeår"]),
    t.Column("length", t.Number(minimum=0), ["Lengde"]),
    t.Column("day", t.Day(), ["Dato"]),
]
CLEAN = [
    {"id": "007", "kind": "pipe", "year": 1961, "length": 1234.5, "day": date(2024, 2, 1)},
    {"id": "Å8", "kind": "pole", "year": None, "length": 0, "day": None},
]
NORDIC = (
    "Uttrekk\r\n\r\nID; TYPE ;BYGGEÅR;Lengde;Dato;Eier\r\n"
    "007;RØR;1961;1 234,5;01.02.2024;Øst\r\n;;;;;\r\nÅ8;stolpe;-;0;\r\n"
)


@pytest.fixture(autouse=True)
def _settings(monkeypatch):
    monkeypatch.setenv("GRIDLIFE_DATABASE_URL", "postgresql://unused")
    yield
    settings.cache_clear()


@pytest.fixture
def read(tmp_path):
    def rows(content, columns=COLUMNS, **options):
        path = tmp_path / "upload"
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        with t.open_table(path, columns, t.TableOptions(**options)) as table:
            return list(table.rows())

    return rows


@pytest.fixture
def column(read):
    """The value, or the error's message, of each cell of one column."""

    def values(type, *cells, **options):
        text = "x;y\n" + "".join(f"{cell};y\n" for cell in cells)
        rows = read(text, [t.Column("x", type)], **options)
        return [row.errors[0].message if row.errors else row.values["x"] for row in rows]

    return values


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize("separator", ";\t")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_nordic_file_reads_as_a_clean_one(read, encoding, separator):
    rows = read(NORDIC.replace(";", separator).encode(encoding))
    assert [row.values for row in rows] == CLEAN
    assert [(row.number, row.extra) for row in rows] == [(4, {"Eier": "Øst"}), (6, {})]


def test_a_workbook_reads_as_the_user_sees_it(read):
    book = workbook(
        [],
        [None, "id", "Type", "Byggeår", "Lengde", "Dato"],
        [None, 7, "Rør", 1961, 1234.5, date(2024, 2, 1)],
        [None, "Å8", "Stolpe", None, 0],
        [None, date(2024, 1, 2), None, "#DIV/0!", "=1+1"],
    )
    book.active["B3"].number_format = "000"
    book.active.merge_cells("C4:C5")
    book.create_sheet("Notes").append(["Dato", "Av"])
    book.create_sheet("Empty")
    *good, bad = read(book)
    assert [row.values for row in good] == CLEAN
    assert (bad.number, bad.values["kind"]) == (5, "pole")
    assert [error.column for error in bad.errors] == ["id", "Byggeår", "Lengde"]


def test_a_doubtful_mark_is_settled_by_the_column_its_bounds_or_an_option(column):
    assert column(t.Number(), "1,234", "2,5") == [1.234, 2.5]
    assert column(t.Number(), "1,234", "1,000,000.5") == [1234, 1000000.5]
    assert column(t.Number(-90, 90), "58,123") == [58.123]
    assert column(t.Number(), "1.234", decimal_mark="comma") == [1234]
    assert "decimal_mark" in column(t.Number(), "1,234", "7")[0]
    assert all("not a" in m for m in column(t.Number(), "1 2", "1,2,3", "inf", "1e999", "1_0"))


def test_the_order_of_a_date_is_settled_by_the_column_or_an_option(column):
    assert column(t.Day(), "01/02/2024", "13/02/2024")[0] == date(2024, 2, 1)
    assert column(t.Day(), "01/02/2024", "02/13/2024")[0] == date(2024, 1, 2)
    assert column(t.Day(), "01/02/2024", date_order="mdy") == [date(2024, 1, 2)]
    assert "date_order" in column(t.Day(), "01/02/2024")[0]
    assert column(t.Day(), "45323", "1. februar 2024", "20240201") == [date(2024, 2, 1)] * 3


def test_a_time_without_offset_is_local(column):
    *times, twice = column(
        t.Moment(), "01.02.2024 kl. 13.00", "2024-02-01T07:00-05:00", "27.10.2024 02:30"
    )
    assert times == [datetime(2024, 2, 1, 12, tzinfo=UTC)] * 2
    assert "offset" in twice


def test_nothing_a_limit_and_zero_differ(column):
    expected = [None, t.Measurement(0.5, "<"), t.Measurement(0)]
    assert column(t.Measured(), "", "< 0,5", "0") == expected


def test_an_id_is_the_same_whatever_its_spaces_and_accents_are_made_of(column):
    assert column(t.Identifier(), "A\u030ami\xa01", " Åmi 1\u200b") == ["Åmi 1"] * 2


def test_spoilt_cells_are_errors(column, read):
    assert "spreadsheet" in column(t.Identifier(), "1,23457E+17")[0]
    assert "NUL" in column(t.Text(), "a\x00b")[0]
    assert "3 cells under 2 headings" in read("id,length\na,1,5")[0].errors[0].message


@pytest.mark.parametrize(
    ("content", "code", "mending"),
    [
        (NORDIC.encode("cp865"), "unknown_encoding", {"encoding": "cp865"}),
        (NORDIC.encode("mac-roman"), "unknown_encoding", {"encoding": "mac-roman"}),
        ("id\nSør 1\n".encode("cp949"), "unknown_encoding", None),
        (NORDIC.replace("Eier", "year"), "ambiguous_column", {"column": ["year=byggeår"]}),
        (NORDIC.replace("ID", "Nr"), "missing_column", {"column": ["id=Nr"]}),
        ("id\nø\n".encode() + b"\xf8\n", "unknown_encoding", None),
        ('id,kind\n"a,pole\nb,pole\n', "unreadable_file", None),
        (b"\xd0\xcf\x11\xe0", "unreadable_file", None),
        (b"PK\x03\x04 cut short", "unreadable_file", None),
        (bytes(range(256)), "unreadable_file", None),
        (b"", "empty_file", None),
    ],
)
def test_a_refused_file_is_mended_by_the_option(read, content, code, mending):
    with pytest.raises(GridlifeError) as refusal:
        read(content)
    assert refusal.value.code == code
    if mending:
        assert [row.values for row in read(content, **mending)] == CLEAN


def test_several_sheets_need_a_choice(read):
    book = workbook(["id"], ["a"])
    book.copy_worksheet(book.active).title = "Sør"
    with pytest.raises(GridlifeError, match="sheet=NAME"):
        read(book)
    assert len(read(book, sheet="sør")) == 1


def test_a_workbook_too_large_for_memory_is_refused(read):
    book = workbook(["id"], ["a"])
    book.active["XFD1048576"] = 1
    with pytest.raises(GridlifeError, match="1,048,576 rows and 16,384 columns"):
        read(book)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(210 * 2**20))
    with pytest.raises(GridlifeError, match="over 200 MB"):
        read(packed.getvalue())


def test_written_text_is_no_formula_and_comes_back_exactly(read):
    texts = ["=1+1", "'=1", "'a", "-5", "@x", " a ", "\t=1", '="007"', 'a;"b"\r\nc', "Øst"]
    written = b"".join(t.write_csv(Sheet("", ["x", "n"], ([text, -1.234] for text in texts))))
    assert written.startswith(b"\xef\xbb\xbfx,n\r\n'=1+1,-1.234\r\n")
    rows = read(written, [t.Column("x"), t.Column("n", t.Number())])
    assert [row.values for row in rows] == [{"x": text, "n": -1.234} for text in texts]


def test_json_objects_are_read_like_rows():
    reader = t.RecordReader(COLUMNS)
    record = {"ID": "007", "type": "Rør", "byggeaar": 1961, "lengde": "1234,5", "dato": "1.2.2024"}
    row = reader.read(1, record | {"eier": {"navn": "Øst"}})
    assert (row.values, row.extra, row.errors) == (CLEAN[0], {"eier": {"navn": "Øst"}}, [])
    bad = reader.read(2, {"length": True, "note": ["\x00"]})
    assert [error.column for error in bad.errors] == ["length", "note", "id"]


def test_the_cineldi_tables_are_read(read, shared_data):
    columns = [t.Column("f_bus", t.Integer()), t.Column("t_bus", t.Integer())]
    for name in ("reldata", "switchgear"):
        content = (shared_data / f"cineldi/CINELDI_MV_reference_system_{name}.csv").read_bytes()
        rows = read(content, columns)
        assert len(rows) == len(content.splitlines()) - 1
        assert not any(row.errors for row in rows)
